import type { Handlers } from '../../protocol/calls.ts'
import type { IptvServices } from '../../protocol/iptv.ts'
import type { Store } from '../store/store.ts'
import type { Importer } from './importer.ts'

/** The readers are loaded at the first call, so a TV without a playlist never pays for them. */
export function iptvServices(store: Store, log: (text: string) => void): Handlers<IptvServices> {
  let loading: Promise<Importer> | undefined
  const importer = (): Promise<Importer> =>
    (loading ??= import('./importer.ts').then(({ Importer }) => new Importer(store, log)))
  return {
    'iptv.readPlaylist': async ({ address }) => (await importer()).readPlaylist(address),
    'iptv.nextChannels': async () => (await importer()).nextChannels(),
    'iptv.readGuide': async ({ address, nowMs }) => (await importer()).readGuide(address, nowMs),
  }
}
