import * as v from 'valibot'
import { SOURCE_TYPES, type ScanApi } from '../../protocol/channels.ts'
import { MAX_DISHES, MAX_TUNINGS } from '../../protocol/tuning.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import type { Screen } from '../viewing/screen.ts'
import { TUNING_FIELDS } from '../clients/schemas.ts'
import { viewOf } from './channel-list.ts'
import { startChoices } from './choices.ts'
import { Scanner } from './scanner.ts'

const source = v.picklist(SOURCE_TYPES)
const tuning = v.object(TUNING_FIELDS)
const hertz = TUNING_FIELDS.frequencyHz
const dish = v.object({
  oscillatorHz: hertz,
  highBand: v.optional(v.object({ fromHz: hertz, oscillatorHz: hertz })),
  orbitalPosition: v.optional(v.pipe(v.number(), v.minValue(-180), v.maxValue(180))),
})

/** Gets a picture on the screen: the last channel, or the first that a scan finds. */
export function startChannels(basis: Basis, screen: Screen): Scanner {
  const { port, boot, settings, arbiter, channels, clients, api } = basis
  arbiter.dishes = settings.get('dishes') ?? []
  const scanner = new Scanner(port, boot, arbiter, channels, screen, settings)
  startChoices(basis, scanner, screen)
  const isSetUp = boot.settings.scannedAir === boot.air.id && channels.all.length > 0
  // First-time set-up scans when it knows the country.
  const isLeftToViewer = (): boolean => settings.get('preferences')?.isSetUp === false
  const setUp = isSetUp || isLeftToViewer() ? Promise.resolve(screen.resume()) : scanner.scanAll()
  port.detach(setUp)

  arbiter.on('multiplex', ({ tuning, multiplex }) => channels.refresh(tuning, multiplex))
  arbiter.on('tuner', ({ change }) => {
    if (change === 'added' && !channels.all.length && !isLeftToViewer()) port.detach(scanner.scanAll())
  })
  channels.on('changed', () => clients.broadcast('tv', 'channels', null))
  scanner.on('scan', (event) => clients.broadcast('tv', 'scan', event))
  clients.on('foreground', ({ hasEnded }) => {
    if (hasEnded && !scanner.isBusy) screen.resume()
  })

  api.serve<ScanApi>({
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
    'scan.tunings': {
      permission: 'scan',
      schema: v.object({
        tunings: v.pipe(v.array(tuning), v.nonEmpty(), v.maxLength(MAX_TUNINGS)),
        followsNetwork: v.optional(v.boolean()),
      }),
      run: async (params) => (await scanner.scanTunings(params.tunings, params.followsNetwork ?? false)).map(viewOf),
    },
    'signal.measure': { permission: 'scan', schema: tuning, run: (params) => scanner.measure(params) },
    'dishes.get': { permission: 'scan', schema: NO_PARAMS, run: () => arbiter.dishes },
    'dishes.set': {
      permission: 'scan',
      schema: v.object({ dishes: v.pipe(v.array(dish), v.maxLength(MAX_DISHES)) }),
      run: ({ dishes }) => settings.set('dishes', (arbiter.dishes = dishes)),
    },
    'scan.stop': { permission: 'scan', schema: v.object({ source }), run: (params) => scanner.stop(params.source) },
    'scan.all': { permission: 'scan', schema: NO_PARAMS, run: () => scanner.scanAll() },
    'setup.await': { permission: 'tv', schema: NO_PARAMS, run: () => setUp },
  })
  return scanner
}
