// The event interfaces of the TV Control API.

import { Event } from '../web/events.ts'
import { setAttributes } from './attributes.ts'
import type { TVChannel } from './channel.ts'
import type { TVProgram } from './program.ts'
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
