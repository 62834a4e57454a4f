import { IDLE_MEDIA, type MediaLoad, type MediaState, type MediaStatus, type MediaTrack } from '../../protocol/media.ts'
import { STREAM_ERRORS } from '../../protocol/streams.ts'
import { core, coreEvents } from '../connection.ts'
import { DOMException } from '../web/dom-exception.ts'
import { EventTarget, fire, type Handler } from '../web/events.ts'
import { MediaSession } from './session.ts'

export interface LoadOptions extends Omit<MediaLoad, 'url' | 'headers'> {
  /** Sent with each request. */
  headers?: Record<string, string>
}

interface Changed {
  status: MediaStatus
}

interface PlayerEvents {
  /** Of anything in the status, the position included. */
  change: Changed
  statechange: Changed
  trackschange: Changed
  ended: Changed
  error: Changed & { error: DOMException }
}

let lastId = 0

/** Plays a URL in place of the main picture. A `Video` view takes it as its `stream`. */
export class MediaPlayer extends EventTarget<PlayerEvents> {
  onchange: Handler<Changed> = null
  onstatechange: Handler<Changed> = null
  ontrackschange: Handler<Changed> = null
  onended: Handler<Changed> = null
  onerror: Handler<PlayerEvents['error']> = null
  /** @internal The viewing session that a video view shows: the main one. */
  readonly session = 0
  readonly #id = ++lastId
  readonly mediaSession = new MediaSession(this.#id)
  #status = IDLE_MEDIA
  /** As last asked for, which the status has yet to show. */
  #sound = { volume: 1, isMuted: false }
  #request: MediaLoad | undefined
  #loadsUnderWay = 0
  /** It listens only while it holds something, so that an idle player can be collected. */
  #subscriptions: (() => void)[] = []

  /** All that is known of it, as plain data. A change makes a new object. */
  get status(): MediaStatus {
    return this.#status
  }

  get state(): MediaState {
    return this.#status.state
  }

  get positionMs(): number {
    return this.#status.positionMs
  }

  get durationMs(): number | null {
    return this.#status.durationMs
  }

  get tracks(): MediaTrack[] {
    return this.#status.tracks
  }

  /** Replaces what it was playing. Resolves when the duration and tracks are known. */
  load(url: string | { href: string }, { headers, ...options }: LoadOptions = {}): Promise<void> {
    const href = typeof url === 'object' && url ? url.href : url
    return this.#load({ ...options, url: href, headers: headers && Object.entries(headers) })
  }

  /** Also takes the picture back after an interruption, starts again after the end, and tries again after an error. */
  async play(): Promise<void> {
    await core.call('media.play', { player: this.#id })
  }

  async pause(): Promise<void> {
    await core.call('media.pause', { player: this.#id })
  }

  /** Goes to the key frame at or before that time, kept within `status.seekable`. */
  async seek(positionMs: number): Promise<void> {
    await core.call('media.seek', { player: this.#id, positionMs })
  }

  /** Takes the nearest of 0, 1, and ±2 to ±64, which wind without sound. */
  async setRate(rate: number): Promise<void> {
    await core.call('media.setRate', { player: this.#id, rate })
  }

  /** From 0 to 1, as a part of the TV's own volume. */
  setVolume(volume: number): Promise<void> {
    return this.#setSound({ ...this.#sound, volume })
  }

  setMuted(isMuted: boolean): Promise<void> {
    return this.#setSound({ ...this.#sound, isMuted })
  }

  /** Null turns subtitles off, or leaves the choice of video or audio to the TV. */
  async selectTrack(kind: MediaTrack['kind'], id: string | null): Promise<void> {
    await core.call('media.selectTrack', { player: this.#id, kind, id })
  }

  /** Forgets the URL, and gives the picture back to live TV. */
  async stop(): Promise<void> {
    await core.call('media.stop', { player: this.#id })
  }

  /** @internal A video view has been given it. */
  present(): void {}

  async #setSound(sound: { volume: number; isMuted: boolean }): Promise<void> {
    const before = this.#sound
    this.#sound = sound
    try {
      await core.call('media.setVolume', { player: this.#id, ...sound })
    } catch (error) {
      if (this.#sound === sound) this.#sound = before
      throw error
    }
    if (!this.#subscriptions.length) this.#take({ ...this.#status, ...sound })
  }

  async #load(request: MediaLoad): Promise<void> {
    this.#listen()
    this.#request = request
    this.mediaSession.reset(request.metadata ?? null)
    this.#loadsUnderWay++
    try {
      await core.call('media.load', { ...request, ...this.#sound, player: this.#id })
    } finally {
      this.#loadsUnderWay--
      this.#restIfIdle()
    }
  }

  #listen(): void {
    if (this.#subscriptions.length) return
    this.#subscriptions = [
      coreEvents.on('media', ({ player, status }) => player === this.#id && this.#take(status)),
      coreEvents.on('joined', () => this.#recover()),
      this.mediaSession.listen(() => !this.#status.interruption),
    ]
  }

  #restIfIdle(): void {
    if (this.state !== 'idle' || this.#loadsUnderWay) return
    for (const unsubscribe of this.#subscriptions.splice(0)) unsubscribe()
    this.mediaSession.reset(null)
  }

  /** A core that has restarted knows nothing of it. */
  #recover(): void {
    const { state, positionMs, isLive, isPaused, interruption } = this.#status
    const forget = (): void => this.#take({ ...IDLE_MEDIA, ...this.#sound })
    if (!this.#request || state === 'idle') return
    if (interruption || state === 'ended' || state === 'error') return forget()
    const metadata = this.mediaSession.metadata ?? undefined
    const request = { ...this.#request, metadata, positionMs: isLive ? undefined : positionMs, autoplay: !isPaused }
    this.#load(request).catch(({ name }: Error) => name === 'InvalidStateError' && forget())
  }

  #take(status: MediaStatus): void {
    const before = this.#status
    this.#status = status
    this.#restIfIdle()
    fire(this, 'change', { status })
    if (JSON.stringify(status.tracks) !== JSON.stringify(before.tracks)) fire(this, 'trackschange', { status })
    if (status.state === before.state) return
    fire(this, 'statechange', { status })
    if (status.state === 'ended') fire(this, 'ended', { status })
    if (status.error)
      fire(this, 'error', { status, error: new DOMException(status.error.message, STREAM_ERRORS[status.error.kind]) })
  }
}
