import * as v from 'valibot'
import type { GuideApi } from '../../protocol/guide.ts'
import type { Basis } from '../basis.ts'
import { viewOf } from '../channels/channel-list.ts'
import type { Scanner } from '../channels/scanner.ts'
import { Clock } from '../clock.ts'
import type { Screen } from '../viewing/screen.ts'
import { Guide } from './guide.ts'

const channel = v.string()
const timeMs = v.optional(v.number())

export function startGuide({ port, arbiter, channels, clients, api }: Basis, screen: Screen, _scanner: Scanner): void {
  const clock = new Clock(port, () => screen.session.route)
  const guide = new Guide(port, clock, (route) => arbiter.isReceiving(route))

  clients.on('joined', (client) => clients.send(client, 'clock', { offsetMs: clock.offsetMs }))
  clock.on('changed', () => clients.broadcast(null, 'clock', { offsetMs: clock.offsetMs }))
  guide.on('nowNext', ({ service, now, next }) => {
    for (const about of channels.withTriplet(service))
      clients.broadcast('tv', 'nowNext', { channel: viewOf(about), now, next })
  })

  api.serve<GuideApi>({
    'programs.list': {
      permission: 'tv',
      schema: v.object({ channel, fromMs: timeMs, toMs: timeMs }),
      run: (params) => guide.events(channels.get(params.channel), params.fromMs, params.toMs),
    },
    'programs.nowNext': {
      permission: 'tv',
      schema: v.object({ channel }),
      run: (params) => guide.nowNext(channels.get(params.channel)),
    },
  })
}
