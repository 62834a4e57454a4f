import * as v from 'valibot'
import type { SignalledApplication, SignallingApi } from '../../protocol/signalling.ts'
import type { Triplet } from '../../protocol/tables.ts'
import type { AppStage } from '../apps/start.ts'
import type { Basis } from '../basis.ts'
import type { Screen } from '../viewing/screen.ts'
import { Director } from './director.ts'
import { Signalled } from './signalled.ts'

export function startSignalling(basis: Basis, screen: Screen, stage: AppStage): void {
  const { port, channels, clients, api } = basis
  const signalled = new Signalled()
  const director = (stage.broadcast = new Director(basis, screen, stage, signalled))
  const listOf = (service: Triplet): SignalledApplication[] =>
    signalled.lastReceived(service).map(({ launch: _, ...listed }) => listed)

  port.on('parser.applications', ({ route, services }) => {
    const { channel } = screen.session
    const before = channel && JSON.stringify(listOf(channel))
    for (const service of services) signalled.remember(route, service)
    if (channel && JSON.stringify(listOf(channel)) !== before)
      clients.broadcast('tv', 'applications', { channel: channel.id })
    director.review()
  })

  api.serve<SignallingApi>({
    'channels.applications': {
      permission: 'tv',
      schema: v.object({ channel: v.string() }),
      run: ({ channel }) => listOf(channels.getTunable(channel)),
    },
  })
}
