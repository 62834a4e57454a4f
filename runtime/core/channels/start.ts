import * as v from 'valibot'
import {
  SOURCE_TYPES,
  type Channel,
  type ChannelView,
  type DialApi,
  type ScanApi,
  type SourceView,
} from '../../protocol/channels.ts'
import { MAX_DISHES, MAX_TUNINGS } from '../../protocol/tuning.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import type { Screen } from '../viewing/screen.ts'
import { TUNING_FIELDS, whole } from '../clients/schemas.ts'
import { viewOf } from './channel-list.ts'
import { startChoices } from './choices.ts'
import { around, canContinue, dial, step } from './dial.ts'
import { Scanner } from './scanner.ts'

const MAX_AROUND = 2000
const INPUT_SOURCE: SourceView = { type: 'input', types: [], scan: null }

const source = v.picklist(SOURCE_TYPES)
const index = v.optional(whole(0, 2 ** 31))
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
  const isSetUp = boot.settings.scannedAir === boot.air.id && channels.broadcast.length + channels.supplied.size > 0
  // First-time set-up scans when it knows the country.
  const isLeftToViewer = (): boolean => settings.get('preferences')?.isSetUp === false
  const setUp = isSetUp || isLeftToViewer() ? Promise.resolve(screen.resume()) : scanner.scanAll()
  port.detach(setUp)

  arbiter.on('multiplex', ({ tuning, multiplex }) => channels.refresh(tuning, multiplex))
  arbiter.on('tuner', ({ change }) => {
    if (change === 'added' && !channels.broadcast.length && !isLeftToViewer()) port.detach(scanner.scanAll())
  })
  channels.on('changed', () => clients.broadcast('tv', 'channels', null))
  scanner.on('scan', (event) => clients.broadcast('tv', 'scan', event))
  clients.on('foreground', ({ hasEnded }) => {
    if (hasEnded && !scanner.isBusy) screen.resume()
  })

  /** Those with channels come first. */
  function listSources(): SourceView[] {
    const sources: SourceView[] = scanner.sources()
    const inUse = new Set(channels.broadcast.map((channel) => channel.source))
    const place = sources.filter(({ type }) => inUse.has(type)).length
    return channels.supplied.size ? sources.toSpliced(place, 0, INPUT_SOURCE) : sources
  }

  const viewOrNull = (channel: Channel | undefined): ChannelView | null => (channel ? viewOf(channel) : null)
  api.serve<DialApi>({
    'channels.step': {
      permission: 'tv',
      schema: v.object({ from: v.optional(v.string()), direction: v.picklist([1, -1]) }),
      run: ({ from, direction }) => viewOrNull(step(channels.all, channels.find(from), direction)),
    },
    'channels.dial': {
      permission: 'tv',
      schema: v.object({ digits: v.pipe(v.string(), v.regex(/^[\d.]{1,16}$/, 'must be such as 7 or 10.1')) }),
      run: ({ digits }) => ({
        channel: viewOrNull(dial(channels.all, digits)),
        canContinue: canContinue(channels.all, digits),
      }),
    },
    'channels.around': {
      permission: 'tv',
      schema: v.object({ channel: v.optional(v.string()), count: whole(1, MAX_AROUND) }),
      run: ({ channel, count }) => around(channels.all, channels.find(channel), count).map(viewOf),
    },
  })
  api.serve<ScanApi>({
    'sources.list': { permission: 'tv', schema: NO_PARAMS, run: listSources },
    'channels.list': {
      permission: 'tv',
      schema: v.object({ source: v.optional(v.picklist([...SOURCE_TYPES, 'input'])), from: index, count: index }),
      run: ({ source: type, from = 0, count = Infinity }) =>
        (type ? channels.of(type) : channels.all).slice(from, from + count).map(viewOf),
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
