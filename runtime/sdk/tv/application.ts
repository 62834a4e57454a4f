import { YAGI_APPLICATION_TYPE, type SignalledApplication } from '../../protocol/signalling.ts'
import { EventTarget } from '../web/events.ts'
import { setAttributes } from './attributes.ts'

/** The draft's types, and Yagi's own `yagi`, `mhp` and `other`. */
export type TVApplicationType = 'hbbtv' | 'mheg' | 'mhp' | 'yagi' | 'other'

/** By the AIT's application_type. */
const TYPES: Record<number, TVApplicationType> = {
  0x01: 'mhp',
  0x02: 'mhp',
  0x08: 'mheg',
  0x10: 'hbbtv',
  [YAGI_APPLICATION_TYPE]: 'yagi',
}

export interface TVApplicationData extends Omit<SignalledApplication, 'type' | 'name' | 'url'> {
  applicationType: number
  name: string | null
  url: string | null
}

/** An application that a channel signals, as it was when it was listed. */
export class TVApplication extends EventTarget {
  declare readonly type: TVApplicationType
  declare readonly applicationData: TVApplicationData

  /** @internal */
  constructor({ type, name, url, ...rest }: SignalledApplication) {
    super()
    setAttributes<TVApplication>(this, {
      type: TYPES[type] ?? 'other',
      applicationData: { name: name ?? null, url: url ?? null, ...rest, applicationType: type },
    })
  }
}
