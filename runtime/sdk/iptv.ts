// `yagi:iptv`: the playlist and the guide of the built-in input, for apps with the `system` permission.

import type { InputChannel } from '../protocol/inputs.ts'
import { BUILT_IN_INPUT } from '../protocol/inputs.ts'
import type { ImportReport, IptvSources, IptvStatus } from '../protocol/iptv.ts'
import { core } from './connection.ts'

export type { ImportReport, IptvSources, IptvStatus }

export function getIptv(): Promise<IptvStatus> {
  return core.call('iptv.status', {})
}

/** Stores them and reads them. Resolves when that is over, however it went. */
export async function setIptv(sources: IptvSources): Promise<IptvStatus> {
  await core.call('iptv.setSources', sources)
  await core.call('inputs.sync', { app: BUILT_IN_INPUT })
  return getIptv()
}

/** For the built-in input alone. */
export async function* readPlaylist(): AsyncIterable<InputChannel> {
  await core.call('iptv.readPlaylist', {})
  for (let page; (page = await core.call('iptv.nextChannels', {})).length;) yield* page
}

/** For the built-in input alone, once it has written the playlist's channels. */
export async function readGuide(): Promise<void> {
  await core.call('iptv.readGuide', {})
}
