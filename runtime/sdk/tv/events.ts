// The event interfaces of the TV Control API.

import type { Scrambling } from '../../protocol/ci.ts'
import { Event } from '../web/events.ts'
import { setAttributes } from './attributes.ts'
import type { TVCICard } from './card.ts'
import type { TVChannel } from './channel.ts'
import type { TVProgram } from './program.ts'
import type { TVRecording } from './recording.ts'
import type { TVSource } from './source.ts'

type Init<Interface> = Partial<Omit<Interface, keyof Event>>

export class TVTunerChangedEvent extends Event {
  declare readonly operation: 'added' | 'removed'
  declare readonly id: string

  constructor(type: string, { operation = 'added', id = '' }: Init<TVTunerChangedEvent> = {}) {
    super(type)
    setAttributes<TVTunerChangedEvent>(this, { operation, id })
  }
}

export class TVCurrentSourceChangedEvent extends Event {
  declare readonly source: TVSource | null

  constructor(type: string, { source = null }: Init<TVCurrentSourceChangedEvent> = {}) {
    super(type)
    setAttributes<TVCurrentSourceChangedEvent>(this, { source })
  }
}

export class TVCurrentChannelChangedEvent extends Event {
  declare readonly channel: TVChannel | null

  constructor(type: string, { channel = null }: Init<TVCurrentChannelChangedEvent> = {}) {
    super(type)
    setAttributes<TVCurrentChannelChangedEvent>(this, { channel })
  }
}

export class TVEITBroadcastedEvent extends Event {
  declare readonly programs: readonly TVProgram[]

  constructor(type: string, { programs = [] }: Init<TVEITBroadcastedEvent> = {}) {
    super(type)
    setAttributes<TVEITBroadcastedEvent>(this, { programs: [...programs] })
  }
}

export class TVScanningStateChangedEvent extends Event {
  declare readonly state: 'cleared' | 'scanned' | 'completed' | 'stopped'
  /** Null unless the state is 'scanned'. */
  declare readonly channel: TVChannel | null

  constructor(type: string, { state = 'cleared', channel = null }: Init<TVScanningStateChangedEvent> = {}) {
    super(type)
    setAttributes<TVScanningStateChangedEvent>(this, { state, channel })
  }
}

export class TVRecordingChangedEvent extends Event {
  declare readonly id: string
  /** The name of a DOMException, if the recording has a fault. */
  declare readonly errorName: string | null
  declare readonly isTimeChange: boolean
  declare readonly isStateChange: boolean
  /** Yagi's own. */
  declare readonly recording: TVRecording | null
  /** Yagi's own. */
  declare readonly change: 'added' | 'changed' | 'removed'

  constructor(type: string, init: Init<TVRecordingChangedEvent> = {}) {
    super(type)
    const { id = '', errorName = null, isTimeChange = false, isStateChange = false } = init
    const { recording = null, change = 'changed' } = init
    setAttributes<TVRecordingChangedEvent>(this, { id, errorName, isTimeChange, isStateChange, recording, change })
  }
}

export class TVCICardChangedEvent extends Event {
  declare readonly state: TVCICard['state']
  declare readonly casSystemId: string
  /** Yagi's own. */
  declare readonly card: TVCICard | null

  constructor(type: string, { state = 'inserted', casSystemId = '', card = null }: Init<TVCICardChangedEvent> = {}) {
    super(type)
    setAttributes<TVCICardChangedEvent>(this, { state, casSystemId, card })
  }
}

export class TVScramblingChangedEvent extends Event {
  declare readonly state: Scrambling['state']
  declare readonly channel: TVChannel | null

  constructor(type: string, { state = 'clear', channel = null }: Init<TVScramblingChangedEvent> = {}) {
    super(type)
    setAttributes<TVScramblingChangedEvent>(this, { state, channel })
  }
}

type AlertInit = Init<Omit<TVEmergencyAlertedEvent, 'getRegions'>> & { type?: string; regions?: string[] }

/** As the draft has it, `type` is the nature of the emergency, and hides the name of the event. */
export class TVEmergencyAlertedEvent extends Event {
  /** Null when the alert is over. */
  declare readonly severityLevel: string | null
  declare readonly description: string | null
  /** The channel that has the details. */
  declare readonly channel: TVChannel | null
  declare readonly url: string | null
  readonly #regions: string[]

  constructor(name: string, init: AlertInit = {}) {
    super(name)
    const { type = name, severityLevel = null, description = null, channel = null, url = null, regions = [] } = init
    this.#regions = [...regions]
    setAttributes<TVEmergencyAlertedEvent>(this, { type, severityLevel, description, channel, url })
  }

  getRegions(): string[] {
    return [...this.#regions]
  }
}
