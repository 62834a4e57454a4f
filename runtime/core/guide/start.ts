import * as v from 'valibot'
import type { ProgramsApi } from '../../protocol/guide.ts'
import type { Basis } from '../basis.ts'
import { viewOf } from '../channels/channel-list.ts'
import { Clock } from '../clock.ts'
import { startIptv } from '../iptv/start.ts'
import type { Screen } from '../viewing/screen.ts'
import { Guide } from './guide.ts'
import { GuideRows } from './rows.ts'

const MAX_GRID_CHANNELS = 100
/** Shared among the rows of a grid. */
const MAX_GRID_EVENTS = 10_000
const MAX_PAGE_CHANNELS = 1000
const MAX_RESULTS = 500
const DEFAULT_RESULTS = 50

const channel = v.string()
const index = v.pipe(v.number(), v.integer(), v.minValue(0))
const text = v.pipe(v.string(), v.maxLength(200))
const span = { fromMs: v.optional(v.number()), toMs: v.optional(v.number()), genre: v.optional(text) }

export function startGuide(basis: Basis, screen: Screen): Guide {
  const { port, boot, settings, arbiter, channels, clients, api } = basis
  const clock = new Clock(port, boot, settings, () => screen.session.route)
  const guide = new Guide(port, clock, (route) => arbiter.isReceiving(route))
  const listing = new GuideRows(channels)
  startIptv(basis, clock)

  clients.on('joined', (client) => clients.send(client, 'clock', clock.view))
  clock.on('changed', () => clients.broadcast(null, 'clock', clock.view))
  guide.on('nowNext', ({ service, now, next }) => {
    for (const about of channels.withTriplet(service))
      clients.broadcast('tv', 'nowNext', { channel: viewOf(about), now, next })
  })

  api.serve<ProgramsApi>({
    'programs.list': {
      permission: 'tv',
      schema: v.object({ channel, ...span }),
      run: (params) => guide.events(channels.getTunable(params.channel), params),
    },
    'programs.grid': {
      permission: 'tv',
      schema: v.object({ channels: v.pipe(v.array(channel), v.maxLength(MAX_GRID_CHANNELS)), ...span }),
      run(params) {
        const rows = params.channels.map((id) => channels.get(id))
        return Promise.all(rows.map((row) => guide.events(row, params, Math.floor(MAX_GRID_EVENTS / rows.length))))
      },
    },
    'programs.search': {
      permission: 'tv',
      schema: v.object({
        text,
        limit: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MAX_RESULTS))),
        ...span,
      }),
      async run(params) {
        const found = await guide.search(channels.all, params.text, params, params.limit ?? DEFAULT_RESULTS)
        return found.flatMap(({ service, event }) =>
          channels
            .withTriplet(service)
            .slice(0, 1)
            .map((on) => ({ channel: viewOf(on), event })),
        )
      },
    },
    'programs.nowNext': {
      permission: 'tv',
      schema: v.object({ channel }),
      run: (params) => guide.nowNext(channels.getTunable(params.channel)),
    },
    'guide.rows': {
      permission: 'tv',
      schema: v.object({ from: index, count: v.pipe(index, v.maxValue(MAX_GRID_CHANNELS)) }),
      run: ({ from, count }) => ({
        total: listing.listed.length,
        channels: listing.listed.slice(from, from + count).map(viewOf),
      }),
    },
    'guide.allRows': {
      permission: 'tv',
      schema: v.object({
        from: v.pipe(v.number(), v.integer()),
        count: v.pipe(index, v.maxValue(MAX_PAGE_CHANNELS)),
        beside: v.optional(channel),
      }),
      run({ from, count, beside }) {
        const { all } = channels
        const first = from + (beside ? all.findIndex(({ id }) => id === beside) : 0)
        return { total: all.length, channels: all.slice(Math.max(0, first), Math.max(0, first + count)).map(viewOf) }
      },
    },
    'guide.findRow': {
      permission: 'tv',
      schema: v.object({ channel: v.optional(channel), number: v.optional(index) }),
      run: (params) => listing.find(params),
    },
    'guide.channel': {
      permission: 'tv',
      schema: v.object({ channel }),
      run(params) {
        const found = channels.find(params.channel)
        return found ? viewOf(found) : null
      },
    },
  })
  return guide
}
