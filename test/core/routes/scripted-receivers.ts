import { NamedError, type Handlers } from '../../../runtime/protocol/calls.ts'
import type { CastLinkServices } from '../../../runtime/protocol/cast-link.ts'
import type { LoadRequest, SessionState } from '../../../runtime/protocol/cast-media.ts'
import { MEDIA_NAMESPACE } from '../../../runtime/protocol/cast.ts'
import type { Tell } from '../harness/fake-host.ts'

type Request = LoadRequest & { type: string; requestId?: number; appId?: string; sessionState?: SessionState }

/** Just enough of a Cast receiver to answer a sender. */
export class ScriptedReceiver {
  readonly heard: Request[] = []
  /** What it answers a type of request with, in place of carrying it out. Null is silence. */
  readonly refusals = new Map<string, object | null>()
  appId: string | undefined
  loaded: LoadRequest | undefined

  get types(): string[] {
    return this.heard.map(({ type }) => type)
  }

  answer(namespace: string, request: Request): object | null {
    const { type } = request
    this.heard.push(request)
    if (this.refusals.has(type)) return this.refusals.get(type) ?? null
    if (type === 'CONNECT' || type === 'CLOSE') return null
    return namespace === MEDIA_NAMESPACE ? this.#media(request) : this.#platform(request)
  }

  #platform({ type, appId }: Request): object {
    if (type === 'LAUNCH' || type === 'STOP') [this.appId, this.loaded] = [appId, undefined]
    const app = {
      appId: this.appId,
      sessionId: this.appId,
      transportId: 'app',
      namespaces: [{ name: MEDIA_NAMESPACE }],
    }
    return { type: 'RECEIVER_STATUS', status: { applications: this.appId ? [app] : [], volume: { level: 0.4 } } }
  }

  #media({ type, requestId: _requestId, sessionState, ...load }: Request): object {
    if (type === 'STORE_SESSION') return { type: 'SESSION_STATE', sessionState: { loadRequestData: this.loaded } }
    if (type === 'LOAD' || type === 'RESUME_SESSION') this.loaded = sessionState?.loadRequestData ?? load
    if (!this.loaded) return { type: 'MEDIA_STATUS', status: [] }
    const { media, currentTime, queueData } = this.loaded
    const items = queueData?.items?.map((item, at) => ({ ...item, itemId: at + 1 }))
    // As real ones do, it leaves out what a pause does not change.
    const state = type === 'PAUSE' ? { playerState: 'PAUSED' } : { playerState: 'PLAYING', media, items }
    const currentItemId = (queueData?.startIndex ?? 0) + 1
    return { type: 'MEDIA_STATUS', status: [{ mediaSessionId: 7, currentTime, currentItemId, ...state }] }
  }
}

export class ScriptedReceivers {
  readonly byHost = new Map<string, ScriptedReceiver>()
  readonly peers = new Map<number, ScriptedReceiver>()
  #lastPeer = 1000

  constructor(private readonly tell: Tell) {}

  add(host: string): ScriptedReceiver {
    const receiver = new ScriptedReceiver()
    this.byHost.set(host, receiver)
    return receiver
  }

  drop(peer: number): void {
    if (this.peers.delete(peer)) this.tell('cast.left', { peer })
  }

  readonly handlers: Handlers<Pick<CastLinkServices, 'cast.connect' | 'cast.send' | 'cast.drop'>> = {
    'cast.connect': ({ host }) => {
      const receiver = this.byHost.get(host)
      if (!receiver) throw new NamedError('NetworkError', `${host} cannot be reached`)
      this.peers.set(++this.#lastPeer, receiver)
      return { peer: this.#lastPeer }
    },
    'cast.drop': ({ peer }) => this.drop(peer),
    'cast.send': ({ peers: [peer], source, destination, namespace, payload }) => {
      const request = JSON.parse(payload) as Request
      const reply = this.peers.get(peer)?.answer(namespace, request)
      const back = { peer, source: destination, destination: source, namespace }
      if (reply)
        this.tell('cast.received', { ...back, payload: JSON.stringify({ ...reply, requestId: request.requestId }) })
    },
  }
}
