import { Emitter, NamedError } from '../../protocol/calls.ts'
import {
  IDLE_MEDIA,
  type MediaAction,
  type MediaInterruption,
  type MediaState,
  type MediaStatus,
  type MediaTrack,
} from '../../protocol/media.ts'
import { STREAM_ERRORS, type StreamFailure } from '../../protocol/streams.ts'
import type { Client } from '../clients/clients.ts'
import type { Port } from '../port.ts'
import { Clip } from './clip.ts'
import type { ProgressReporter } from './progress.ts'
import type { Stage } from './stage.ts'
import type { StreamRequest } from './stream-feed.ts'
import { inBandIdOf, mergeTracks } from './tracks.ts'

interface Loaded {
  clip: Clip
  interruption?: MediaInterruption
  /** The session forgets it when the clip leaves the screen. */
  inBandChoices: Map<MediaTrack['kind'], string | null>
  reporter?: ProgressReporter
  subscriptions: (() => void)[]
}

/** One of an app's players. It keeps its place whatever takes the picture from it. */
export class MediaPlayer extends Emitter<{ changed: MediaStatus; unloaded: null }> {
  /** Those that the app carries out itself. */
  takenActions: MediaAction[] = []
  #loaded: Loaded | undefined
  #sound = { volume: 1, isMuted: false }
  #published = JSON.stringify(IDLE_MEDIA)

  constructor(
    private readonly port: Port,
    private readonly stage: Stage,
    readonly client: Client,
    readonly id: number,
  ) {
    super()
  }

  get clip(): Clip | undefined {
    return this.#loaded?.clip
  }

  get status(): MediaStatus {
    if (!this.#loaded) return { ...IDLE_MEDIA, ...this.#sound }
    const { clip, interruption = null } = this.#loaded
    const { durationMs, isLive, buffered, programme, failure = null } = clip.feed
    const state = this.#stateOf(this.#loaded)
    return {
      state,
      url: clip.request.url,
      isPaused: clip.isPaused || interruption !== null || state === 'ended' || state === 'error',
      positionMs: clip.positionMs,
      durationMs,
      isLive,
      isAudioOnly: programme?.tracks.every(({ kind }) => kind !== 'video') ?? false,
      buffered,
      seekable: clip.seekable,
      rate: clip.rate,
      ...this.#sound,
      tracks: mergeTracks(clip.feed.tracks, this.stage.shows(clip) ? this.stage.session.view.tracks : []),
      error: failure,
      interruption,
    }
  }

  /** Settles when the duration and tracks are known. */
  load(request: StreamRequest): Promise<void> {
    const clip = new Clip(this.port, request)
    const { feed } = clip
    this.#unload()
    const loaded: Loaded = { clip, inBandChoices: new Map(), subscriptions: [] }
    this.#loaded = loaded
    const opening = this.#awaitOpening(clip)
    this.#show(clip)
    loaded.subscriptions = [
      feed.on('opened', () => this.#restoreTracks(loaded)),
      feed.on('moved', () => this.#publish()),
      feed.on('failed', () => this.#giveBack(clip)),
      // A broadcaster's clip stands in for the channel. Any other holds its last picture, for the app to decide.
      feed.on('ended', () => this.client.trust === 'broadcast' && this.#giveBack(clip)),
      this.stage.session.on('changed', () => this.#followSession(loaded)),
    ]
    this.#publish()
    return opening
  }

  /** Takes the picture back, if need be. */
  play(rate = 1): void {
    const loaded = this.#get()
    const { clip } = loaded
    if (rate === 1) clip.play()
    else clip.setRate(rate)
    if (!this.stage.shows(clip)) this.#show(clip)
    this.#followSession(loaded)
  }

  pause(): void {
    this.#get().clip.pause()
  }

  seek(positionMs: number): void {
    const { clip } = this.#get()
    // After the end it waits there to be played, as `isPaused` has said.
    if (clip.feed.state === 'ended') clip.pause()
    clip.seek(positionMs)
  }

  setSound(sound: { volume: number; isMuted: boolean }): void {
    this.#sound = sound
    if (this.clip) this.stage.setGain(this.clip, sound.isMuted ? 0 : sound.volume)
    this.#publish()
  }

  async selectTrack(kind: MediaTrack['kind'], id: string | null): Promise<void> {
    const { clip, inBandChoices } = this.#get()
    if (!this.stage.shows(clip)) throw new NamedError('InvalidStateError', 'The player does not have the picture')
    if (id !== null && !this.status.tracks.some((track) => track.id === id && track.kind === kind))
      throw new NamedError('NotFoundError', `The media has no such ${kind} track`)
    const inBandId = inBandIdOf(id)
    // Only one set of subtitles is shown, so a choice on either side turns off the other's.
    if (inBandId !== undefined || kind === 'subtitles') {
      inBandChoices.set(kind, inBandId ?? null)
      this.stage.session.selectTrack(inBandId ?? null)
    }
    if (clip.feed.tracks.some((track) => track.kind === kind))
      await clip.feed.selectTrack(kind, inBandId === undefined ? id : null)
  }

  /** Until the next load. */
  reportTo(reporter: ProgressReporter | undefined): void {
    const loaded = this.#get()
    loaded.reporter?.flush()
    loaded.reporter = reporter
  }

  stop(): void {
    const { clip } = this
    this.#unload()
    if (clip) this.stage.release(clip)
    this.#publish()
  }

  #get(): Loaded {
    if (!this.#loaded) throw new NamedError('InvalidStateError', 'Nothing has been loaded')
    return this.#loaded
  }

  #stateOf({ clip, interruption }: Loaded): MediaState {
    const { state, programme } = clip.feed
    if (state === 'failed') return 'error'
    if (state === 'ended') return 'ended'
    if (interruption) return 'paused'
    if (!programme) return 'loading'
    if (clip.isPaused) return 'paused'
    const { unavailable } = this.stage.session.view
    const isSeen = state === 'playing' && (!unavailable || unavailable === 'audio-only')
    return isSeen || clip.rate !== 1 ? 'playing' : 'buffering'
  }

  #awaitOpening({ feed }: Clip): Promise<void> {
    return new Promise((resolve, reject) => {
      const settle = (error?: Error): void => {
        for (const cancel of cancellers) cancel()
        if (error) reject(error)
        else resolve()
      }
      const abort = (): void => settle(new NamedError('AbortError', 'The player went on to something else'))
      const cancellers = [
        feed.on('opened', () => settle()),
        feed.on('failed', ({ kind, message }: StreamFailure) => settle(new NamedError(STREAM_ERRORS[kind], message))),
        this.on('unloaded', abort),
        this.on('changed', ({ interruption }) => interruption && interruption !== 'alert' && abort()),
      ]
    })
  }

  #show(clip: Clip): void {
    this.stage.show(clip)
    this.stage.setGain(clip, this.#sound.isMuted ? 0 : this.#sound.volume)
  }

  #giveBack(clip: Clip): void {
    clip.pause()
    this.stage.release(clip)
  }

  #restoreTracks({ inBandChoices }: Loaded): void {
    const { session } = this.stage
    for (const id of inBandChoices.values())
      if (id === null || session.view.tracks.some((track) => track.id === id)) session.selectTrack(id)
  }

  #followSession(loaded: Loaded): void {
    const { clip } = loaded
    const isOver = clip.feed.state === 'failed' || clip.feed.state === 'ended'
    if (this.stage.shows(clip)) {
      loaded.interruption = undefined
      if (this.stage.session.view.unavailable === 'unsupported')
        clip.feed.fail({ kind: 'format', message: 'No decoder supports its format' })
    } else if (!isOver && (!loaded.interruption || loaded.interruption === 'alert')) {
      loaded.interruption = this.stage.interruptionOf(this.client)
      // An alert gives the picture back, and then it plays on by itself.
      if (loaded.interruption !== 'alert' || clip.rate !== 1) clip.pause()
    }
    this.#publish()
  }

  #unload(): void {
    const loaded = this.#loaded
    if (!loaded) return
    this.#loaded = undefined
    for (const unsubscribe of loaded.subscriptions) unsubscribe()
    if (loaded.clip.rate !== 1) loaded.clip.pause()
    loaded.reporter?.flush()
    this.emit('unloaded', null)
  }

  #publish(): void {
    const { status } = this
    const json = JSON.stringify(status)
    if (json === this.#published) return
    this.#published = json
    this.#loaded?.reporter?.follow(status)
    this.emit('changed', status)
  }
}
