// The applications that broadcasters signal beside their services (ETSI TS 102 809).

import type { Triplet } from './tables.ts'

/** The AIT's application_type for a Yagi package: "YG". It is Yagi's own, and not registered with DVB. */
export const YAGI_APPLICATION_TYPE = 0x5947

/** TS 102 809 table 3. */
export const CONTROL_CODES = { autostart: 1, present: 2, destroy: 3, kill: 4, disabled: 7 } as const

export interface SignalledApplication {
  organisationId: number
  applicationId: number
  /** Such as 1 for MHP's Java, 8 for MHEG-5 and 16 for HbbTV. */
  type: number
  /** TS 102 809 table 3: 1 starts by itself, 2 is present, 3 and 4 end it. */
  controlCode: number
  name?: string
  /** Of its first page, if it comes by HTTP. */
  url?: string
}

export interface ServiceSignalling {
  service: Triplet
  /** Each PID of its PMT that may carry an AIT. Null until one has come round. */
  byPid: Record<number, SignalledApplication[] | null>
}

export interface SignallingApi {
  /** As last received. */
  'channels.applications'(params: { channel: string }): SignalledApplication[]
}

export interface SignallingHostEvents {
  /** The services for which something has changed. */
  'parser.applications': { services: ServiceSignalling[] }
}
