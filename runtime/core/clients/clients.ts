import type { ApiEvents, Permission } from '../../protocol/api.ts'
import { ALLOWED, type AppState, type KeyEvent } from '../../protocol/apps.ts'
import { Emitter, type EventMessage } from '../../protocol/calls.ts'
import type { ClientInfo } from '../../protocol/core.ts'
import type { Sound } from '../../protocol/viewing.ts'
import type { Port } from '../port.ts'
import type { VideoView } from '../viewing/screen.ts'

const VOLUME_MS = 2000

export interface Client extends ClientInfo {
  views: VideoView[]
  /** It is needed in the background, and is not closed to make room. */
  isAtWork?: boolean
  /** How many apps have selected a route that it provides. With any, too, it is not closed. */
  routeUsers?: number
}

/** What an emergency alert takes from the apps. */
interface Interruption {
  /** No app is seen, hears keys or can move the picture. */
  hasScreen: boolean
  /** What the Back key does, in place of going to an app. */
  dismiss?: () => void
}

interface ClientsEvents {
  joined: number
  left: number
  /** The id of an app that the viewer has removed. */
  uninstalled: string
  /** True as standby begins, false as it ends. */
  standby: boolean
  /** `hasEnded` when an app has just given up the screen, to live TV or to another app. */
  foreground: { client: number | undefined; hasEnded: boolean; views: VideoView[] }
}

/** Who is connected, what each may do, and which has the screen. */
export class Clients extends Emitter<ClientsEvents> {
  readonly #clients = new Map<number, Client>()
  #appInFront: Client | undefined
  #volume: { sound: Sound; cancel(): void } | undefined
  #interruption: Interruption = { hasScreen: false }
  #isStandby = false
  #isAsking = false
  #promptId: string | undefined
  #inputOverlay: number | undefined
  #broadcastApp: number | undefined
  /** Has the keys that the app in front leaves, before live TV. Says whether it took the key. */
  takeLeftKey: (event: KeyEvent) => boolean = () => false

  constructor(private readonly port: Port) {
    super()
    port.on('client.joined', (info) => {
      const permissions = info.permissions.filter((permission) => ALLOWED[info.trust].includes(permission))
      this.#clients.set(info.client, { ...info, permissions, views: [] })
      this.send(info.client, 'joined', null)
      this.emit('joined', info.client)
      this.#arrange()
    })
    port.on('client.left', ({ client }) => {
      this.#clients.delete(client)
      this.emit('left', client)
      this.#arrange()
    })
    port.on('client.videoPlaced', ({ client, views }) => {
      const placer = this.#clients.get(client)
      if (!placer?.permissions.includes('tv')) return
      placer.views = views
      this.#arrange()
    })
  }

  /** In the order that they joined. */
  get all(): Client[] {
    return [...this.#clients.values()]
  }

  get liveTv(): Client | undefined {
    return this.all.find(({ role }) => role === 'live-tv')
  }

  /** The one with the screen and the keys. */
  get front(): Client | undefined {
    return this.all.findLast(({ role }) => role === 'foreground') ?? this.liveTv
  }

  /** The app that came with the channel on the screen. */
  get broadcastApp(): Client | undefined {
    return this.#clients.get(this.#broadcastApp ?? -1)
  }

  setBroadcastApp(client: number | undefined): void {
    if (client === this.#broadcastApp) return
    this.#broadcastApp = client
    this.#arrange()
  }

  /** The app that is drawn beneath live TV, without the keys: the channel's broadcast app, or its input. */
  get overlay(): Client | undefined {
    if (this.#shown?.role !== 'live-tv') return undefined
    return this.broadcastApp ?? this.#clients.get(this.#inputOverlay ?? -1)
  }

  /** Names the input that draws on its channel. */
  setOverlay(client: number | undefined): void {
    this.#inputOverlay = client
    this.#show()
  }

  get interruption(): Interruption {
    return this.#interruption
  }

  interrupt(interruption: Interruption): void {
    this.#interruption = interruption
    this.#arrange()
  }

  /** While live TV has a question for the viewer, it is seen over any app and gets the keys that answer. */
  get isAsking(): boolean {
    return this.#isAsking && this.liveTv !== undefined
  }

  setAsking(isAsking: boolean): void {
    this.#isAsking = isAsking
    this.#show()
  }

  /** A system app with a question. It is drawn over the app in front and has the keys, but that app plays on. */
  get prompt(): Client | undefined {
    return this.#promptId === undefined ? undefined : this.all.findLast(({ id }) => id === this.#promptId)
  }

  setPrompt(id: string | undefined): void {
    this.#promptId = id
    this.#show()
  }

  /** In standby no app is seen, hears keys or can tune. */
  get isStandby(): boolean {
    return this.#isStandby
  }

  setStandby(isStandby: boolean): void {
    this.#isStandby = isStandby
    this.#volume?.cancel()
    this.#volume = undefined
    this.emit('standby', isStandby)
    this.#arrange()
  }

  /** Live TV works the volume keys. When it is out of sight, the host shows their effect for it. */
  noteSound(setter: number, sound: Sound): void {
    if (this.#isStandby || setter !== this.liveTv?.client || setter === this.#shown?.client) return
    this.#volume?.cancel()
    const cancel = this.port.after(VOLUME_MS, () => {
      this.#volume = undefined
      this.#show()
    })
    this.#volume = { sound, cancel }
    this.#show()
  }

  get(client: number): Client | undefined {
    return this.#clients.get(client)
  }

  move(app: Client, state: AppState): void {
    app.role = state
    this.#arrange()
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

  get #shown(): Client | undefined {
    return this.#isStandby || this.#interruption.hasScreen ? undefined : this.front
  }

  #show(): void {
    const shown = this.#shown
    const layers = new Set([
      this.overlay,
      shown,
      shown && this.prompt,
      shown && this.#isAsking ? this.liveTv : undefined,
    ])
    const clients = [...layers].flatMap((layer) => layer?.client ?? [])
    this.port.tell('screen.showApps', { clients, sound: this.#volume?.sound })
  }

  #arrange(): void {
    const { front } = this
    const hasEnded = this.#appInFront !== undefined && this.#appInFront !== front
    this.#appInFront = front?.role === 'foreground' ? front : undefined
    this.#show()
    const resizer = this.overlay === this.broadcastApp ? this.overlay : undefined
    const views = [...(this.#shown?.views ?? []), ...(resizer?.views.filter(({ session }) => !session) ?? [])]
    this.emit('foreground', { client: this.#shown?.client, hasEnded, views })
  }
}
