// The sender's side of Cast: one connection to another receiver, and to the app that runs there.

import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import type { CastMessage } from '../../protocol/cast-link.ts'
import type { MediaRequest } from '../../protocol/cast-media.ts'
import { DEFAULT_RECEIVER, MEDIA_NAMESPACE } from '../../protocol/cast.ts'
import { IDLE_REMOTE, type RemoteCommand, type RemoteStatus } from '../../protocol/routes.ts'
import type { Port } from '../port.ts'
import * as messages from './cast-messages.ts'
import { ANSWER_MS, Controller, PATIENT_MS, Requests, letGo, nothingPlays, type Snapshot } from './controller.ts'

const CONNECTION = 'urn:x-cast:com.google.cast.tp.connection'
const RECEIVER = 'urn:x-cast:com.google.cast.receiver'
const PLATFORM = 'receiver-0'
const SOURCE = 'sender-0'
const CONNECT = { type: 'CONNECT', userAgent: 'Yagi' }
const FAILURE = /ERROR$|^INVALID_|^LOAD_(FAILED|CANCELLED)$/

function parse(payload: string): unknown {
  try {
    return JSON.parse(payload)
  } catch {
    return undefined
  }
}

export class CastController extends Controller {
  #peer: number | undefined
  /** Why it is closed. */
  #ending: Error | undefined
  /** The one that it has joined. */
  #app: messages.Application | undefined
  #mediaSessionId: number | undefined
  #subscriptions: (() => void)[] = []
  readonly #requests: Requests<messages.Reply>

  constructor(
    private readonly port: Port,
    private readonly receiver: { name: string; host: string; port: number },
  ) {
    super()
    this.#requests = new Requests(port, receiver.name)
  }

  override async open(): Promise<void> {
    const { peer } = await this.port.call('cast.connect', { host: this.receiver.host, port: this.receiver.port })
    if (this.#ending) {
      this.port.tell('cast.drop', { peer })
      throw this.#ending
    }
    this.#peer = peer
    this.#subscriptions = [
      this.port.on('cast.received', (message) => message.peer === peer && this.#take(message)),
      this.port.on('cast.left', (left) => left.peer === peer && this.#lose()),
    ]
    this.#tell(PLATFORM, CONNECTION, CONNECT)
    await this.#ask(PLATFORM, RECEIVER, { type: 'GET_STATUS' }, PATIENT_MS)
    // An app that is slow to say what it plays can still be replaced.
    if (this.#app) await this.#askApp({ type: 'GET_STATUS' }).catch(() => {})
  }

  override async run(command: RemoteCommand): Promise<void> {
    if (command.type === 'setVolume') {
      const volume = { level: command.volume, muted: command.isMuted }
      await this.#ask(PLATFORM, RECEIVER, { type: 'SET_VOLUME', volume }, ANSWER_MS)
    } else if (command.type === 'load') {
      await this.#launch(command.appId)
      await this.#askApp(messages.toRequest(command), PATIENT_MS)
    } else {
      await this.#askSession(messages.toRequest(command))
    }
  }

  override async snapshot(): Promise<Snapshot> {
    const appId = this.#app?.appId ?? ''
    const { sessionState } = await this.#askSession({ type: 'STORE_SESSION' })
    const { success, output } = v.safeParse(messages.SESSION_STATE, sessionState)
    if (!success) throw new NamedError('NotSupportedError', `${this.receiver.name} cannot hand its stream over`)
    return { load: messages.loadOf(output), session: { appId, sessionState: sessionState as object } }
  }

  override prepare({ session }: Snapshot): Promise<void> {
    return this.#launch(session?.appId)
  }

  override async resume({ load, session }: Snapshot): Promise<void> {
    if (!session) return this.run(load)
    await this.#launch(session.appId)
    await this.#askApp({ type: 'RESUME_SESSION', sessionState: session.sessionState } as MediaRequest, PATIENT_MS)
  }

  override async stop(): Promise<void> {
    if (this.#app) await this.#ask(PLATFORM, RECEIVER, { type: 'STOP', sessionId: this.#app.sessionId }, ANSWER_MS)
  }

  override close(): void {
    if (this.#ending) return
    for (const destination of [this.#app?.transportId ?? [], PLATFORM].flat())
      this.#tell(destination, CONNECTION, { type: 'CLOSE' })
    this.#end(letGo())
  }

  #end(cause: Error): void {
    this.#ending = cause
    for (const unsubscribe of this.#subscriptions) unsubscribe()
    if (this.#peer !== undefined) this.port.tell('cast.drop', { peer: this.#peer })
    this.#requests.failAll(cause)
  }

  #lose(): void {
    this.#end(new NamedError('NetworkError', `${this.receiver.name} has closed the connection`))
    this.emit('lost', null)
  }

  async #launch(appId: string = DEFAULT_RECEIVER.appId): Promise<void> {
    if (this.#app?.appId !== appId) await this.#ask(PLATFORM, RECEIVER, { type: 'LAUNCH', appId }, PATIENT_MS)
    if (this.#app?.appId !== appId)
      throw new NamedError('NotSupportedError', `${this.receiver.name} has no app ${appId} that plays media`)
  }

  #askSession(request: MediaRequest): Promise<messages.Reply> {
    if (this.#mediaSessionId === undefined) return Promise.reject(nothingPlays())
    // A change of item is answered once it has loaded.
    const timeoutMs = request.type.startsWith('QUEUE_') ? PATIENT_MS : ANSWER_MS
    return this.#askApp({ ...request, mediaSessionId: this.#mediaSessionId }, timeoutMs)
  }

  #askApp(request: MediaRequest, timeoutMs = ANSWER_MS): Promise<messages.Reply> {
    if (!this.#app) return Promise.reject(nothingPlays())
    return this.#ask(this.#app.transportId, MEDIA_NAMESPACE, request, timeoutMs)
  }

  async #ask(destination: string, namespace: string, request: object, timeoutMs: number): Promise<messages.Reply> {
    if (this.#ending) throw this.#ending
    const reply = await this.#requests.make(timeoutMs, (requestId) => {
      this.#send(destination, namespace, { ...request, requestId }).catch((error: Error) =>
        this.#requests.fail(requestId, error),
      )
    })
    if (!FAILURE.test(reply.type)) return reply
    const cause = [reply.type, reply.reason ?? []].flat().join(', ').slice(0, 200)
    const name = reply.type === 'LOAD_CANCELLED' ? 'AbortError' : 'OperationError'
    throw new NamedError(name, `${this.receiver.name} answered ${cause}`)
  }

  #tell(destination: string, namespace: string, message: object): void {
    if (this.#peer !== undefined) this.port.detach(this.#send(destination, namespace, message))
  }

  #send(destination: string, namespace: string, message: object): Promise<null> {
    const peers = this.#peer === undefined ? [] : [this.#peer]
    const payload = JSON.stringify(message)
    return this.port.call('cast.send', { peers, source: SOURCE, destination, namespace, payload })
  }

  #take({ source, namespace, payload }: CastMessage): void {
    const { success, output: reply } = v.safeParse(messages.REPLY, parse(payload))
    const isFromApp = source === this.#app?.transportId
    if (!success || (source !== PLATFORM && !isFromApp)) return
    if (namespace === CONNECTION && reply.type === 'CLOSE') return isFromApp ? this.#join(undefined) : this.#lose()
    if (namespace === RECEIVER && reply.type === 'RECEIVER_STATUS') this.#takeReceiver(reply.status)
    if (namespace === MEDIA_NAMESPACE && reply.type === 'MEDIA_STATUS') this.#takeMedia(reply.status)
    // LAUNCH_STATUS only says that the viewer there is being asked.
    if (reply.requestId && reply.type !== 'LAUNCH_STATUS') this.#requests.answer(reply.requestId, reply)
  }

  #takeReceiver(status: unknown): void {
    const { success, output } = v.safeParse(messages.RECEIVER_STATUS, status)
    if (!success) return
    const app = output.applications?.find(({ namespaces }) => namespaces?.some(({ name }) => name === MEDIA_NAMESPACE))
    if (app?.sessionId !== this.#app?.sessionId) this.#join(app)
    const { level: volume = this.status.volume, muted: isMuted = this.status.isMuted } = output.volume ?? {}
    if (volume !== this.status.volume || isMuted !== this.status.isMuted) this.update({ volume, isMuted })
  }

  #join(app: messages.Application | undefined): void {
    this.#app = app
    if (app) this.#tell(app.transportId, CONNECTION, CONNECT)
    this.#takeMedia([])
  }

  #takeMedia(statuses: unknown): void {
    const { success, output } = v.safeParse(messages.MEDIA_STATUSES, statuses)
    if (!success) return
    const status = output.at(-1)
    const idle: RemoteStatus = { ...IDLE_REMOTE, volume: this.status.volume, isMuted: this.status.isMuted }
    const before = status?.mediaSessionId === this.#mediaSessionId ? this.status : idle
    this.#mediaSessionId = status?.mediaSessionId
    this.update(status ? messages.toStatus(status, before) : idle)
  }
}
