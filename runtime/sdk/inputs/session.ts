import { toFailure } from '../../protocol/calls.ts'
import type { InputChannel, InputConditions, InputOrder, InputPicture, InputReport } from '../../protocol/inputs.ts'
import type { InputRequest } from '../../protocol/inputs.ts'
import { core, coreEvents } from '../connection.ts'

/** What the TV asks of a session. Each is optional. */
export interface SessionHandlers {
  /** The viewer has gone elsewhere. Later calls on the session do nothing. */
  release?(): unknown
  /** The surface, the volume, captions, parental control's word or the state of the URL or port has changed. */
  conditions?(conditions: InputConditions, before: InputConditions): unknown
  /** One of the tracks that it reported. Null turns subtitles off. */
  selectTrack?(track: string | null): unknown
  selectAudioPresentation?(presentation: string): unknown
  /** While it reports `timeShift`. 0 pauses. */
  setSpeed?(speed: number): unknown
  seek?(positionMs: number): unknown
  /** These three answer an app's request with what they return. */
  command?(name: string, data: unknown): unknown
  broadcastInfo?(name: string, data: unknown): unknown
  advertisement?(name: string, data: unknown): unknown
}

export type Tune = (session: InputSession) => SessionHandlers | void | Promise<SessionHandlers | void>

/** One tune to one channel. */
export class InputSession {
  readonly #id: number
  isReleased = false

  /** @internal */
  constructor(
    id: number,
    readonly channel: InputChannel,
    public conditions: InputConditions,
  ) {
    this.#id = id
  }

  /** Anything that `yagi:media` plays, from one of the manifest's hosts. */
  play(url: string, options: { headers?: Record<string, string>; positionMs?: number } = {}): Promise<void> {
    return this.show({ ...options, type: 'url', url })
  }

  /** What the app renders with `yagi:ui` is the picture. */
  draw(): Promise<void> {
    return this.show({ type: 'drawn' })
  }

  /** The box on that port is the picture. Change its channel first. */
  passThrough(port: string): Promise<void> {
    return this.show({ type: 'passthrough', port })
  }

  async show(picture: InputPicture): Promise<void> {
    await core.call('inputs.show', { session: this.#id, picture })
  }

  /** Each field holds until it is reported again. */
  async report(changes: Partial<InputReport>): Promise<void> {
    await core.call('inputs.report', { ...changes, session: this.#id })
  }

  /** Takes the viewer to another of the input's channels, which has a session of its own. */
  async retune(key: string): Promise<void> {
    await core.call('inputs.retune', { session: this.#id, key })
  }

  /** To the apps that watch the channel. */
  async sendMessage(type: string, data?: unknown): Promise<void> {
    await core.call('inputs.sendMessage', { session: this.#id, type, data })
  }
}

/** The core may have restarted, and then the session is over. */
const ignore = (): void => {}

/** A failure in one session leaves the app running for the next. */
class Served {
  /** Orders wait for `tune`, and so arrive in order. */
  readonly #handlers: Promise<SessionHandlers>

  constructor(
    private readonly id: number,
    private readonly session: InputSession,
    tune: Tune | undefined,
  ) {
    this.#handlers = (async () => tune?.(session))().then(
      (handlers) => handlers ?? {},
      (error: unknown) => {
        console.warn(`Tuning to ${session.channel.key} failed:`, error)
        session.report({ unavailable: 'input-failed' }).catch(ignore)
        return {}
      },
    )
  }

  take(order: InputOrder): void {
    const before = this.session.conditions
    if (order.type === 'release') this.session.isReleased = true
    if (order.type === 'conditions') this.session.conditions = order.conditions
    this.#handlers
      .then((handlers) => this.#obey(handlers, order, before))
      .catch((error: unknown) => console.warn(error))
  }

  #obey(handlers: SessionHandlers, order: InputOrder, before: InputConditions): unknown {
    switch (order.type) {
      case 'release':
        return handlers.release?.()
      case 'conditions':
        return handlers.conditions?.(order.conditions, before)
      case 'selectTrack':
        return handlers.selectTrack?.(order.track)
      case 'selectAudioPresentation':
        return handlers.selectAudioPresentation?.(order.presentation)
      case 'setSpeed':
        return handlers.setSpeed?.(order.speed)
      case 'seek':
        return handlers.seek?.(order.positionMs)
      case 'request':
        return this.#answer(handlers, order)
    }
  }

  async #answer(handlers: SessionHandlers, order: InputRequest & { request: number }): Promise<void> {
    const { kind, name, request } = order
    try {
      if (!handlers[kind]) throw new Error(`The input takes no ${kind} requests`)
      await core.call('inputs.answer', { session: this.id, request, data: await handlers[kind](name, order.data) })
    } catch (error) {
      await core.call('inputs.answer', { session: this.id, request, failure: toFailure(error).message })
    }
  }
}

export function serveSessions(tune: Tune | undefined): void {
  const served = new Map<number, Served>()
  coreEvents.on('inputOrder', (order) => {
    const { session: id } = order
    if (order.type !== 'tune') served.get(id)?.take(order)
    else served.set(id, new Served(id, new InputSession(id, order.channel, order.conditions), tune))
    if (order.type === 'release') served.delete(id)
  })
  coreEvents.on('joined', () => {
    for (const session of served.values()) session.take({ type: 'release' })
    served.clear()
  })
}
