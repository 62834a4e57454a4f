import type { CastSender } from '../../protocol/cast.ts'
import type {
  CastMediaStatus,
  LoadRequest,
  MediaAnswer,
  MediaRequest,
  MediaRequestType,
  QueueItem,
} from '../../protocol/cast-media.ts'
import type { MediaStatus } from '../../protocol/media.ts'
import { timers } from '../connection.ts'
import type { MediaPlayer } from '../media/player.ts'
import { EventTarget, fire, type Handler } from '../web/events.ts'
import { Announcer, encodeStatus, statusMessage, type Interceptor } from './announcer.ts'
import { carryOut, commandsOf } from './commands.ts'
import { CastError, describeFailure, toCastError } from './errors.ts'
import { Playback } from './playback.ts'
import { checkRequest, isRequestType } from './requests.ts'
import type { Stage } from './showing.ts'
import { baseStatusOf, gistOf, hasJumped, withOverrides, type StatusModifier } from './status.ts'

/** What it resolves to is the answer, or else the status is. `sender` is null for the app's own request. */
export type MediaHandler<Type extends MediaRequestType> = (
  request: MediaRequest<Type>,
  context: { sender: CastSender | null; byDefault: (request: MediaRequest<Type>) => Promise<MediaAnswer | void> },
) => MediaAnswer | void | Promise<MediaAnswer | void>

interface ManagerEvents {
  /** At each broadcast, before the interceptor has had it. */
  status: { status: CastMediaStatus }
  /** An item could not be played. */
  error: { error: CastError; itemId: number }
}

interface Link {
  /** To all, without a sender. */
  send(payload: string, sender?: string): void
  hasDisplay(): boolean
}

const LOADS: unknown[] = ['LOAD', 'QUEUE_LOAD', 'RESUME_SESSION']
const MALFORMED = ['INVALID_COMMAND', 'INVALID_PARAMS']

/** Serves the media namespace with a player, and tells senders of all that happens to it. */
export class MediaManager extends EventTarget<ManagerEvents> {
  onstatus: Handler<ManagerEvents['status']> = null
  onerror: Handler<ManagerEvents['error']> = null
  /** Senders see a change to it at the next broadcast. */
  modifier: StatusModifier = {}
  /** Has the last word on a copy of each status that is sent. */
  interceptor: Interceptor | null = null
  /** Awaited before a photo becomes current. If it throws, the item fails. */
  preparePhoto: ((url: string) => unknown) | null = null
  readonly #handlers = new Map<MediaRequestType, unknown>()
  readonly #player: MediaPlayer
  readonly #link: Link
  readonly #stage: Stage
  #playback: Playback | undefined
  #seen: MediaStatus
  #gist = ''
  readonly #announcer = new Announcer((payload) => this.#link.send(payload))

  /** @internal */
  constructor(player: MediaPlayer, link: Link) {
    super()
    this.#player = player
    this.#link = link
    this.#seen = player.status
    this.#stage = {
      player,
      clock: timers,
      hasDisplay: () => link.hasDisplay(),
      preparePhoto: (url) => this.preparePhoto?.(url),
      changed: () => this.broadcastStatus(),
    }
    player.addEventListener('change', ({ status }) => this.#follow(status))
    player.mediaSession.setActionHandler(
      'next',
      () => this.nextItem && this.request({ type: 'QUEUE_NEXT' }).catch(() => {}),
    )
    player.mediaSession.setActionHandler('previous', () => this.request({ type: 'QUEUE_PREV' }).catch(() => {}))
    this.#follow(player.status)
  }

  /** From the player and what was loaded, without the modifier or the queue. Null before the first load. */
  get baseStatus(): CastMediaStatus | null {
    return this.#playback ? baseStatusOf(this.#playback, this.#player.status) : null
  }

  /** With the modifier and the queue, but not the interceptor. */
  get status(): CastMediaStatus | null {
    const base = this.baseStatus
    return base && this.#playback ? withOverrides(base, this.modifier, this.#playback) : null
  }

  get items(): readonly QueueItem[] {
    return this.#active?.queue.items ?? []
  }

  /** What is played when the current item ends. */
  get nextItem(): QueueItem | null {
    return this.#active?.queue.following ?? null
  }

  /** The photo that the app is to draw. */
  get photoUrl(): string | null {
    const phase = this.#active?.showing.phase
    return phase?.kind === 'photo' ? phase.url : null
  }

  get #active(): Playback | undefined {
    return this.#playback?.idleReason ? undefined : this.#playback
  }

  /** Has the handler called in place of the default, which it may call in turn. Null brings the default back. */
  setHandler<Type extends MediaRequestType>(type: Type, handler: MediaHandler<Type> | null): void {
    if (!isRequestType(type)) throw new TypeError(`There is no request of type ${String(type)}`)
    this.#handlers.set(type, handler)
  }

  /** Does as if a sender had asked. Rejects with a `CastError`. */
  async request(request: MediaRequest): Promise<MediaAnswer | undefined> {
    try {
      return (await this.#handle(JSON.parse(JSON.stringify(request)), null)) ?? undefined
    } catch (error) {
      throw toCastError(error)
    } finally {
      this.broadcastStatus()
    }
  }

  /** Describes what the app has given the player by itself. Call it once `player.load` has resolved. */
  setDataFromLoad(request: LoadRequest): void {
    checkRequest({ ...request, type: 'LOAD' })
    const media = { contentId: this.#player.status.url ?? undefined, ...request.media }
    const playback = this.#prepare(request.media ? { ...request, media } : request)
    playback.adopt()
    this.#playback?.showing.close()
    this.#begin(playback)
    this.broadcastStatus()
  }

  /** Sends the status to every sender, unless it is what they last had. */
  broadcastStatus(): void {
    this.#publish(false)
  }

  /** @internal What senders loaded ends with their session. */
  endSession(): void {
    if (!this.#active?.isAdopted) this.#active?.stop('CANCELLED').catch(() => {})
  }

  /** @internal */
  async receive(payload: string, sender: CastSender): Promise<void> {
    const request = parse(payload)
    const { type, requestId: given } = Object(request) as Record<string, unknown>
    const requestId = Number.isSafeInteger(given) ? Number(given) : 0
    const answer = (message: object): void => this.#link.send(JSON.stringify({ ...message, requestId }), sender.id)
    try {
      const result = await this.#handle(request, sender)
      // Senders number their requests alike, so only the one that asked is sent the number.
      if (result?.type) answer(result)
      else this.#link.send(statusMessage(requestId, this.#statusAfter(String(type))), sender.id)
    } catch (cause) {
      const error = toCastError(cause)
      // Some senders know no other refusal of a command than INVALID_REQUEST.
      const isLoad = LOADS.includes(type) && !MALFORMED.includes(error.reason)
      const failure = !isLoad ? 'INVALID_REQUEST' : error.reason === 'CANCELLED' ? 'LOAD_CANCELLED' : 'LOAD_FAILED'
      answer(describeFailure(failure, error))
      if (type !== 'GET_STATUS') this.broadcastStatus()
    }
  }

  #publish(isWhole: boolean): void {
    const { status } = this
    if (!status || !this.#playback) return
    this.#gist = gistOf(this.#playback, this.#player.status)
    if (this.#announcer.announce(status, this.interceptor, isWhole)) fire(this, 'status', { status })
  }

  #statusAfter(type: string): string {
    if (type === 'GET_STATUS') return encodeStatus(this.status, this.interceptor)
    this.#publish(LOADS.includes(type) || type.startsWith('QUEUE_'))
    return this.#announcer.json
  }

  async #handle(value: unknown, sender: CastSender | null): Promise<MediaAnswer | void> {
    const request = checkRequest(value)
    const { type, mediaSessionId } = request
    if (type !== 'GET_STATUS' && !LOADS.includes(type) && (mediaSessionId ?? this.#active?.id) !== this.#active?.id)
      throw new CastError('INVALID_MEDIA_SESSION_ID', 'That media session is over')
    const barred = sender && commandsOf(request).find((name) => name && this.modifier.commands?.[name] === false)
    if (barred) throw new CastError('NOT_SUPPORTED', `The app does not allow ${barred}`)
    return this.#dispatch(request, sender)
  }

  #dispatch(request: MediaRequest, sender: CastSender | null): ReturnType<MediaHandler<MediaRequestType>> {
    const handler = this.#handlers.get(request.type) as MediaHandler<MediaRequestType> | null | undefined
    if (!handler) return this.#byDefault(request, sender)
    const byDefault = async (changed = request): Promise<MediaAnswer | void> =>
      this.#byDefault(checkRequest(changed), sender)
    return handler(request, { sender, byDefault })
  }

  /** Every way of loading comes down to a LOAD, so that one handler can resolve or refuse them all. */
  #byDefault(request: MediaRequest, sender: CastSender | null): ReturnType<MediaHandler<MediaRequestType>> {
    if (request.type === 'GET_STATUS') return
    if (request.type === 'RESUME_SESSION')
      return this.#dispatch({ ...request.sessionState.loadRequestData, type: 'LOAD' }, sender)
    if (request.type === 'QUEUE_LOAD') {
      const { items, startIndex = 0, repeatMode, currentTime, customData } = request
      const queueData = { items, startIndex, repeatMode }
      return this.#dispatch(
        { type: 'LOAD', media: items[startIndex]?.media, queueData, currentTime, customData },
        sender,
      )
    }
    if (request.type === 'LOAD') {
      const playback = this.#prepare(request)
      this.#playback?.end('INTERRUPTED')
      this.#begin(playback)
      return playback.start()
    }
    if (!this.#active) throw new CastError('INVALID_MEDIA_SESSION_ID', 'Nothing is loaded')
    // A jump that the next one overtakes has still been made.
    return carryOut(request, this.#active, this.#player).catch((error: unknown) => {
      if (toCastError(error).reason !== 'CANCELLED') throw error
    })
  }

  #prepare(request: LoadRequest): Playback {
    return new Playback(this.#stage, request, (error, itemId) => {
      this.#link.send(JSON.stringify({ ...describeFailure('ERROR', error), itemId, requestId: 0 }))
      fire(this, 'error', { error, itemId })
    })
  }

  #begin(playback: Playback): void {
    this.#playback = playback
    this.modifier = { commands: this.modifier.commands }
  }

  #follow(status: MediaStatus): void {
    const before = this.#seen
    this.#seen = status
    if (this.#isAppsOwn(before, status)) {
      const { title, subtitle } = this.#player.mediaSession.metadata ?? {}
      this.#playback?.end('INTERRUPTED')
      return this.setDataFromLoad({
        media: { contentId: status.url ?? '', metadata: { metadataType: 0, title, subtitle } },
      })
    }
    const playback = this.#playback
    if (!playback || playback.idleReason) return
    playback.follow(status)
    if (playback.showing.isOpening) return
    if (hasJumped(before, status) || gistOf(playback, status) !== this.#gist) this.broadcastStatus()
  }

  /** Whether the app has set the player going on something that no request described. */
  #isAppsOwn(before: MediaStatus, now: MediaStatus): boolean {
    const showing = this.#active?.showing
    if (!now.url || now.state === 'ended' || now.state === 'error' || showing?.isOpening) return false
    if (this.#playback?.isStopping) return false
    if (showing) return now.url !== before.url
    return !this.#playback || now.url !== before.url || before.state === 'ended' || before.state === 'error'
  }
}

function parse(payload: string): unknown {
  try {
    return JSON.parse(payload)
  } catch {
    return undefined
  }
}
