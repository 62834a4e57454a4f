import type { ApiEvents, Permission } from '../../protocol/api.ts'
import { Emitter, type EventMessage } from '../../protocol/calls.ts'
import type { ClientInfo } from '../../protocol/core.ts'
import type { Port } from '../port.ts'
import type { VideoView } from '../viewing/screen.ts'

interface Client extends ClientInfo {
  views: VideoView[]
}

/** Who is connected, what each may do, and which has the screen and the keys. */
export class Clients extends Emitter<{ joined: number; foreground: { hasEnded: boolean; views: VideoView[] } }> {
  readonly #clients = new Map<number, Client>()

  constructor(private readonly port: Port) {
    super()
    port.on('client.joined', (info) => {
      this.#clients.set(info.client, { ...info, views: [] })
      this.emit('joined', info.client)
      this.#arrange(false)
    })
    port.on('client.left', ({ client }) => {
      const wasForeground = this.#clients.get(client)?.role === 'foreground'
      this.#clients.delete(client)
      this.#arrange(wasForeground)
    })
    port.on('client.videoPlaced', ({ client, views }) => {
      const placer = this.#clients.get(client)
      if (!placer?.permissions.includes('tv')) return
      placer.views = views
      this.#arrange(false)
    })
    port.on('remote.key', (key) => {
      const foreground = this.#foreground()
      if (foreground) this.send(foreground.client, 'key', key)
    })
  }

  may(client: number, permission: Permission): boolean {
    return this.#clients.get(client)?.permissions.includes(permission) ?? false
  }

  send<Name extends keyof ApiEvents>(client: number, name: Name, data: ApiEvents[Name]): void {
    this.port.send({ type: 'toClient', client, message: { type: 'event', name, data } as EventMessage<ApiEvents> })
  }

  /** To every client with the permission; with null, to all. */
  broadcast<Name extends keyof ApiEvents>(permission: Permission | null, name: Name, data: ApiEvents[Name]): void {
    for (const client of this.#clients.keys())
      if (!permission || this.may(client, permission)) this.send(client, name, data)
  }

  #foreground(): Client | undefined {
    const clients = [...this.#clients.values()]
    return clients.findLast(({ role }) => role === 'foreground') ?? clients.find(({ role }) => role === 'live-tv')
  }

  #arrange(hasEnded: boolean): void {
    const foreground = this.#foreground()
    this.port.tell('screen.showApps', { clients: foreground ? [foreground.client] : [] })
    this.emit('foreground', { hasEnded, views: foreground?.views ?? [] })
  }
}
