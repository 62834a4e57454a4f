import { viewOf } from '../channels/channel-list.ts'
import type { Core } from '../start.ts'

/** Passes what happens in the core on to the clients that may know of it. */
export function publishEvents({ clients, clock, channels, scanner, guide, screen, speaker }: Core): void {
  const clockOffset = (): { offsetMs: number } => ({ offsetMs: clock.offsetMs })
  clients.on('joined', (client) => {
    clients.send(client, 'clock', clockOffset())
    if (clients.may(client, 'tv')) clients.send(client, 'session', screen.session.view)
  })
  clock.on('changed', () => clients.broadcast(null, 'clock', clockOffset()))
  channels.on('changed', () => clients.broadcast('tv', 'channels', null))
  scanner.on('scan', (event) => clients.broadcast('tv', 'scan', event))
  screen.session.on('changed', (view) => clients.broadcast('tv', 'session', view))
  speaker.on('changed', (sound) => clients.broadcast('system', 'sound', sound))
  guide.on('nowNext', ({ service, now, next }) => {
    for (const channel of channels.withTriplet(service))
      clients.broadcast('tv', 'nowNext', { channel: viewOf(channel), now, next })
  })
}
