import * as v from 'valibot'
import { SOURCE_TYPES, type ChannelApi } from '../../protocol/channels.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import type { Screen } from '../viewing/screen.ts'
import { viewOf } from './channel-list.ts'
import { Scanner } from './scanner.ts'

const source = v.picklist(SOURCE_TYPES)

/** Gets a picture on the screen: the last channel, or the first that a scan finds. */
export function startChannels(
  { port, boot, settings, arbiter, channels, clients, api }: Basis,
  screen: Screen,
): Scanner {
  const scanner = new Scanner(port, boot, arbiter, channels, screen, settings)
  const isSetUp = boot.settings.scannedAir === boot.air.id && channels.all.length > 0
  const setUp = isSetUp ? Promise.resolve(screen.resume()) : scanner.scanAll()
  port.detach(setUp)

  arbiter.on('multiplex', ({ tuning, multiplex }) => channels.refresh(tuning, multiplex))
  channels.on('changed', () => clients.broadcast('tv', 'channels', null))
  scanner.on('scan', (event) => clients.broadcast('tv', 'scan', event))
  clients.on('foreground', ({ hasEnded }) => {
    if (hasEnded && !scanner.isBusy) screen.resume()
  })

  api.serve<ChannelApi>({
    'sources.list': { permission: 'tv', schema: NO_PARAMS, run: () => scanner.sources() },
    'channels.list': {
      permission: 'tv',
      schema: v.object({ source: v.optional(source) }),
      run: (params) => (params.source ? channels.of(params.source) : channels.all).map(viewOf),
    },
    'scan.start': {
      permission: 'scan',
      schema: v.object({ source, isRescanned: v.optional(v.boolean()) }),
      run: (params) => scanner.start(params.source, params.isRescanned ?? false),
    },
    'scan.stop': { permission: 'scan', schema: v.object({ source }), run: (params) => scanner.stop(params.source) },
    'scan.all': { permission: 'scan', schema: NO_PARAMS, run: () => scanner.scanAll() },
    'setup.await': { permission: 'tv', schema: NO_PARAMS, run: () => setUp },
  })
  return scanner
}
