import { Emitter, NamedError } from '../../protocol/calls.ts'
import { DEFAULT_RECEIVER, type CastAppMessage, type CastLaunch, type CastSession } from '../../protocol/cast.ts'
import type { Basis } from '../basis.ts'
import type { Choices } from './choices.ts'
import type { Connection, Connections } from './connections.ts'
import type { LaunchFailure, ReceiverApp, ReceiverApps } from './receiver-apps.ts'
import type { Television } from './television.ts'

const MAX_QUEUED_LAUNCHES = 32
/** Of the last group of a UUID. */
const STAMP_DIGITS = 12

interface Session {
  /** Also the destination by which senders reach the app. */
  id: string
  app: ReceiverApp
}

/** The one session. It lasts for as long as its app has the screen, whatever becomes of the senders. */
export class Sessions extends Emitter<{ changed: null }> {
  current: Session | undefined
  #launches: Promise<unknown> = Promise.resolve()
  #queued = 0
  #lastStamp = 0

  constructor(
    private readonly basis: Pick<Basis, 'port' | 'clients' | 'settings'>,
    private readonly tv: Television,
    private readonly choices: Choices,
    private readonly apps: ReceiverApps,
    private readonly connections: Connections,
  ) {
    super()
    const { clients } = basis
    const appAt = ({ destination }: Connection): number | undefined =>
      destination === this.current?.id ? this.current.app.client.client : undefined
    connections.on('opened', (connection) => {
      const app = appAt(connection)
      if (app !== undefined) clients.send(app, 'castSenderJoined', connection.sender)
    })
    connections.on('closed', ({ connection, reason }) => {
      const app = appAt(connection)
      if (app !== undefined) clients.send(app, 'castSenderLeft', { id: connection.sender.id, reason })
    })
    clients.on('foreground', () => {
      if (clients.isStandby || clients.front !== this.current?.app.client) this.#end()
    })
    tv.parts.speaker.on('changed', () => {
      if (this.current) clients.send(this.current.app.client.client, 'castVolume', tv.volume)
    })
    basis.settings.on('changed', (key) => key === 'parental' && tv.isLocked && this.stop())
    apps.on('changed', () => this.emit('changed', null))
    choices.on('changed', ({ isOn }) => {
      if (!isOn) this.stop()
      for (const connection of this.#senders) if (!choices.admits(connection.address)) connections.close(connection)
    })
  }

  viewFor(client: number): CastSession | null {
    if (this.current?.app.client.client !== client) return null
    const { id, app } = this.current
    return {
      sessionId: id,
      appId: app.appId,
      senders: this.#senders.map(({ sender }) => sender),
      volume: this.tv.volume,
    }
  }

  /** Throws unless the session is that client's. */
  require(client: number): Session {
    if (this.current?.app.client.client !== client) throw new NamedError('InvalidStateError', 'The app has no session')
    return this.current
  }

  /** A launch of the app that has the session joins it. */
  async launch(request: Omit<CastLaunch, 'launch'>): Promise<LaunchFailure | undefined> {
    if (this.#queued >= MAX_QUEUED_LAUNCHES) return 'CANCELLED'
    this.#queued++
    const launched = this.#launches
      .then(() => (this.#mayOpen ? this.apps.launch(request, (app) => this.#open(app)) : 'NOT_ALLOWED'))
      .finally(() => this.#queued--)
    this.#launches = launched.catch(() => {})
    return launched
  }

  /** Ends the session, and returns to live TV. */
  stop(): void {
    if (!this.current) return
    this.#end()
    this.tv.parts.lifeCycle.showLiveTv()
  }

  deliver({ sender }: Connection, message: CastAppMessage): void {
    const app = this.current?.app
    if (app?.namespaces.includes(message.namespace))
      this.basis.clients.send(app.client.client, 'castMessage', { ...message, sender: sender.id })
  }

  async send(client: number, { sender, ...message }: CastAppMessage & { sender?: string }): Promise<void> {
    // An app learns of its session's end a moment late, so this is no fault of its own.
    if (this.current?.app.client.client !== client) return
    if (!this.current.app.namespaces.includes(message.namespace))
      throw new NamedError('NotFoundError', `The app has not declared the namespace ${message.namespace}`)
    if (sender === undefined) return this.connections.broadcast(this.#senders, message)
    const connection = this.#senders.find((other) => other.sender.id === sender)
    if (connection) await this.connections.send(connection, message)
  }

  get #senders(): Connection[] {
    return this.current ? this.connections.to(this.current.id) : []
  }

  get #mayOpen(): boolean {
    return this.choices.view.isOn && this.tv.mayTakeScreen
  }

  #open(app: ReceiverApp): LaunchFailure | undefined {
    // An alert may have come while the app was starting.
    if (!this.#mayOpen) return 'NOT_ALLOWED'
    if (this.current?.app === app) return undefined
    const { port, clients } = this.basis
    this.#end()
    this.tv.wake()
    this.tv.parts.lifeCycle.open(app.client)
    // The core has no randomness. The TV's own id and the time make an id that no sender has seen before.
    this.#lastStamp = Math.max(this.#lastStamp + 1, Math.floor(port.wallMs))
    const stamp = this.#lastStamp.toString(16).padStart(STAMP_DIGITS, '0')
    this.current = { id: this.choices.deviceId.slice(0, -STAMP_DIGITS) + stamp, app }
    clients.send(app.client.client, 'castSession', this.viewFor(app.client.client))
    this.emit('changed', null)
    return undefined
  }

  #end(): void {
    if (!this.current) return
    const { client } = this.current.app
    const senders = this.#senders
    this.current = undefined
    for (const connection of senders) this.connections.close(connection)
    if (this.basis.clients.get(client.client)) this.basis.clients.send(client.client, 'castSession', null)
    if (client.id === DEFAULT_RECEIVER.id) this.apps.close(client)
    this.emit('changed', null)
  }
}
