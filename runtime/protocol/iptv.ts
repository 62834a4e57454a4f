// The built-in IPTV input: the viewer's playlist and guide, which the host reads for the `iptv` app.

import type { NoParams } from './drivers.ts'
import type { InputChannel } from './inputs.ts'

export const MAX_ADDRESS_CHARS = 2048

export function isWebAddress(address: string): boolean {
  return /^https?:\/\//i.test(address)
}

/** Each is a URL or the path of a file, or '' for none. */
export interface IptvSources {
  playlist: string
  /** Without it, the one that the playlist names. */
  guide: string
}

/** How the last reading of a file went. */
export interface ImportReport {
  /** Channels, or programmes. */
  taken: number
  passedOver: number
  /** The first of those passed over. */
  problems: { line: number; cause: string }[]
  /** Why it could not be read to its end. */
  failure?: string
}

export interface IptvReports {
  playlist?: ImportReport
  guide?: ImportReport
}

export interface IptvStatus {
  sources: IptvSources
  reports: IptvReports
}

export interface IptvApi {
  'iptv.status'(params: NoParams): IptvStatus
  /** They are read at the input's next sync. */
  'iptv.setSources'(params: IptvSources): null
  // The steps of a sync, in order, which only the input itself may take.
  'iptv.readPlaylist'(params: NoParams): null
  /** Empty when there are no more. */
  'iptv.nextChannels'(params: NoParams): InputChannel[]
  'iptv.readGuide'(params: NoParams): null
}

export interface IptvServices {
  /** Reads all of it before any channel is given out, so that a failure changes nothing. */
  'iptv.readPlaylist'(params: { address: string }): ImportReport
  'iptv.nextChannels'(params: NoParams): InputChannel[]
  /** For the channels just given out, which must be stored by now. Null if there is no guide. */
  'iptv.readGuide'(params: { address: string; nowMs: number }): ImportReport | null
}

export interface IptvSettings {
  iptv?: IptvStatus
}
