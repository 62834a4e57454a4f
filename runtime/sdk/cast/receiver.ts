import {
  MEDIA_NAMESPACE,
  type CastAppMessage,
  type CastCapabilities,
  type CastLaunch,
  type CastSender,
  type CastSession,
} from '../../protocol/cast.ts'
import { core, coreEvents, runCallback } from '../connection.ts'
import { MediaPlayer } from '../media/player.ts'
import { EventTarget, fire, type Handler } from '../web/events.ts'
import { fromBase64, toBase64 } from './binary.ts'
import { MediaManager } from './media-manager.ts'

export type LaunchRequest = Omit<CastLaunch, 'launch'>

export interface ReceiverOptions {
  /** The player that senders work. Without it, one is made. */
  player?: MediaPlayer
  /** The app's own, each starting with `urn:x-cast:`. */
  namespaces?: string[]
  /** What senders show under the app's name. */
  statusText?: string
  /** A launch is refused unless it gives true within five seconds. Without it, all are accepted. */
  checkLaunch?: (request: LaunchRequest) => boolean | Promise<boolean>
  /** Only for a script: an app's is the `castAppId` of its manifest. */
  appId?: string
}

interface ReceiverEvents {
  sessionstart: object
  sessionend: object
  senderconnected: { sender: CastSender }
  senderdisconnected: { sender: CastSender; reason: 'requested' | 'lost' }
  /** In one of the app's own namespaces. */
  message: { namespace: string; sender: CastSender; data: string | Uint8Array }
}

let hasStarted = false

/** The app, as senders see it. An app starts one. */
export class CastReceiver extends EventTarget<ReceiverEvents> {
  onsessionstart: Handler = null
  onsessionend: Handler = null
  onsenderconnected: Handler<ReceiverEvents['senderconnected']> = null
  onsenderdisconnected: Handler<ReceiverEvents['senderdisconnected']> = null
  onmessage: Handler<ReceiverEvents['message']> = null
  readonly player: MediaPlayer
  readonly media: MediaManager
  readonly #options: ReceiverOptions
  readonly #senders = new Map<string, CastSender>()
  #sessionId: string | null = null
  #capabilities: CastCapabilities | null = null

  constructor(options: ReceiverOptions = {}) {
    super()
    this.#options = { ...options }
    this.player = options.player ?? new MediaPlayer()
    this.media = new MediaManager(this.player, {
      hasDisplay: () => this.#capabilities?.hasDisplay ?? true,
      send: (payload, sender) => {
        if (!this.#senders.size) return
        core.call('cast.sendMessage', { namespace: MEDIA_NAMESPACE, payload, sender }).catch(({ message }: Error) => {
          if (this.#sessionId) console.warn(`A media message was not sent: ${message}`)
        })
      },
    })
  }

  get senders(): CastSender[] {
    return [...this.#senders.values()]
  }

  /** Null while no sender has the app launched. */
  get sessionId(): string | null {
    return this.#sessionId
  }

  /** Null until it has started. */
  get capabilities(): CastCapabilities | null {
    return this.#capabilities
  }

  /** Lets senders in, so set the handlers first. */
  async start(): Promise<void> {
    if (hasStarted) throw new TypeError('The app has already started a receiver')
    hasStarted = true
    const subscriptions = [
      coreEvents.on('castLaunch', (launch) => void this.#answerLaunch(launch)),
      coreEvents.on('castSession', (session) => this.#takeSession(session)),
      coreEvents.on('castSenderJoined', (sender) => this.#join(sender)),
      coreEvents.on('castSenderLeft', ({ id, reason }) => this.#leave(id, reason)),
      coreEvents.on('castMessage', (message) => this.#receive(message)),
      // A core that has restarted knows nothing of it.
      coreEvents.on('joined', () => void this.#register().catch(() => this.#takeSession(null))),
    ]
    try {
      await this.#register()
    } catch (error) {
      hasStarted = false
      for (const unsubscribe of subscriptions) unsubscribe()
      throw error
    }
  }

  /** Ends the session, as a sender's STOP does. */
  async stop(): Promise<void> {
    await core.call('cast.endSession', {})
  }

  async setStatusText(statusText: string): Promise<void> {
    await core.call('cast.update', { statusText })
    this.#options.statusText = statusText
  }

  /** To one sender, or to all. Text and bytes go as they are, and anything else as JSON. */
  async send(namespace: string, data: string | Uint8Array | object, sender?: CastSender): Promise<void> {
    const isBinary = data instanceof Uint8Array
    const payload = isBinary ? toBase64(data) : typeof data === 'string' ? data : JSON.stringify(data)
    await core.call('cast.sendMessage', { namespace, payload, isBinary, sender: sender?.id })
  }

  async #register(): Promise<void> {
    const { namespaces: own = [], statusText, appId } = this.#options
    const namespaces = [...new Set([MEDIA_NAMESPACE, ...own])]
    const { capabilities, session } = await core.call('cast.start', { namespaces, statusText, appId })
    this.#capabilities = capabilities
    this.#takeSession(session)
  }

  async #answerLaunch({ launch, ...request }: CastLaunch): Promise<void> {
    let isAccepted = false
    try {
      isAccepted = (await (this.#options.checkLaunch ?? (() => true))(request)) === true
    } catch (error) {
      console.warn('The launch check failed:', error)
    }
    // An answer that comes too late has been given for it.
    await core.call('cast.answerLaunch', { launch, isAccepted }).catch(() => {})
  }

  #takeSession(session: CastSession | null): void {
    if (this.#sessionId && this.#sessionId !== session?.sessionId) {
      this.#sessionId = null
      for (const id of [...this.#senders.keys()]) this.#leave(id, 'lost')
      this.media.endSession()
      fire(this, 'sessionend', {})
    }
    if (!session) return
    const isNew = !this.#sessionId
    this.#sessionId = session.sessionId
    if (isNew) fire(this, 'sessionstart', {})
    for (const sender of session.senders) this.#join(sender)
  }

  #join(sender: CastSender): void {
    if (this.#senders.has(sender.id)) return
    this.#senders.set(sender.id, sender)
    fire(this, 'senderconnected', { sender })
  }

  #leave(id: string, reason: 'requested' | 'lost'): void {
    const sender = this.#senders.get(id)
    this.#senders.delete(id)
    if (sender) fire(this, 'senderdisconnected', { sender, reason })
  }

  #receive({ sender: id, namespace, payload, isBinary }: CastAppMessage & { sender: string }): void {
    const sender = this.#senders.get(id)
    if (!sender) return
    if (namespace === MEDIA_NAMESPACE) runCallback(() => this.media.receive(isBinary ? '' : payload, sender))
    else fire(this, 'message', { namespace, sender, data: isBinary ? fromBase64(payload) : payload })
  }
}
