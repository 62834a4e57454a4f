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

/** No package can have such an id, so a broadcast app never passes for an installed one. */
export const BROADCAST_ID_PREFIX = 'broadcast:'

/** Where a package is: in a carousel on these PIDs, or on the web. */
export type PackageSource = { pids: number[]; path: string } | { url: string }

export interface LaunchDetails {
  priority: number
  isServiceBound: boolean
  /** The AIT's. A package on the web is fetched again when it changes. */
  version: number
  /** Best first. */
  sources: PackageSource[]
}

/** Only a Yagi package has `launch`. */
export type ApplicationEntry = SignalledApplication & { launch?: LaunchDetails }

export interface ServiceSignalling {
  service: Triplet
  /** Each PID of its PMT that may carry an AIT. Null until one has come round. */
  byPid: Record<number, ApplicationEntry[] | null>
}

export interface SignallingApi {
  /** As last received. */
  'channels.applications'(params: { channel: string }): SignalledApplication[]
}

export interface SignallingHostEvents {
  /** The services for which something has changed. */
  'parser.applications': { route: number; services: ServiceSignalling[] }
  /** The app of that turn has closed itself or failed, or its package cannot be had. */
  'apps.broadcastEnded': { turn: number; hasFailed: boolean }
}

export interface SignallingEvents {
  /** What the channel on the screen signals has changed. */
  applications: { channel: string }
}

export interface BroadcastOrder extends Pick<LaunchDetails, 'version' | 'sources'> {
  id: string
  /** Within a turn an app is started once for each package that arrives. Another turn starts it afresh. */
  turn: number
  /** Where to read its carousel. Null while no tuner has its service. */
  reception: { route: number; tuner: number } | null
}

export interface SignallingServices {
  /** Says which broadcast app is to run, if any. It joins in the background once its package has come. */
  'apps.runBroadcast'(params: { order: BroadcastOrder | null }): null
}
