// The playlist and the guide that a simulator is started with.

import { resolve } from 'node:path'
import type { Television } from '../host/television.ts'
import { BUILT_IN_INPUT } from '../protocol/inputs.ts'
import type { IptvSources } from '../protocol/iptv.ts'

/** A path is kept whole, as a later start may be from another folder. */
function absolute(given: string): string {
  const address = String(given).trim()
  return !address || /^(https?|file):/i.test(address) ? address : resolve(address)
}

/** Stores them as the settings do. A guide alone is for the stored playlist. */
export async function setIptv({ api }: Television, { playlist, guide = '' }: Partial<IptvSources>): Promise<void> {
  const chosen = playlist ?? (await api.call('iptv.status', {})).sources.playlist
  if (guide && !chosen) throw new Error('A guide needs a playlist, to whose channels it belongs; name one too')
  await api.call('iptv.setSources', { playlist: absolute(chosen), guide: absolute(guide) })
}

/** After the first scan, so that broadcast channels get their own numbers. */
export async function syncIptv({ api }: Television): Promise<void> {
  await api.call('setup.await', {})
  await api.call('inputs.sync', { app: BUILT_IN_INPUT })
}
