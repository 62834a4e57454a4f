import { Emitter } from '../../protocol/calls.ts'
import type { InputConditions, InputPicture } from '../../protocol/inputs.ts'
import type { StreamFault } from '../../protocol/streams.ts'
import type { TrackView, Unavailable } from '../../protocol/viewing.ts'
import { StreamFeed } from '../media/stream-feed.ts'
import type { Port } from '../port.ts'
import type { Feed } from '../viewing/feed.ts'
import type { Inputs } from './inputs.ts'
import { PassthroughFeed } from './passthrough.ts'

/** How long a session may have no picture named before the viewer is told, and before it counts as failed. */
const SLOW_MS = 3000
const DEAD_MS = 10_000
const RETRY_MS = 10_000
/** Tells the tracks that the host chooses among from those within the transport stream. */
const STREAM_TRACK = 'stream:'

const REASONS: Record<StreamFault, Unavailable> = {
  network: 'not-connected',
  forbidden: 'input-failed',
  format: 'unsupported',
}

const NO_FEED: Feed = {
  origin: undefined,
  signal: { state: 'locked', strength: 0, quality: 0 },
  programme: undefined,
  scrambledPids: [],
  watch: () => () => {},
}

/** What an input has on the video plane, and why there is nothing to see when that is so. */
export class Picture extends Emitter<{ changed: null; fed: null }> {
  feed = NO_FEED
  type: InputPicture['type'] | undefined
  /** It outlasts a retry, so that the message does not blink. */
  #excuse: Unavailable | undefined = 'tuning'
  #cancellers: (() => void)[]

  constructor(
    private readonly port: Port,
    private readonly inputs: Inputs,
    private readonly app: string,
  ) {
    super()
    this.#cancellers = [
      port.after(SLOW_MS, () => this.#excuseWith(this.#excuse === 'tuning' ? 'buffering' : this.#excuse)),
      port.after(DEAD_MS, () => this.#excuseWith('input-failed')),
    ]
  }

  get stream(): StreamFeed | undefined {
    return this.feed instanceof StreamFeed ? this.feed : undefined
  }

  get playback(): InputConditions['playback'] {
    if (this.feed instanceof PassthroughFeed) return this.feed.playback
    return this.stream?.state ?? 'none'
  }

  show(picture: InputPicture, excuse?: Unavailable): void {
    const feed = this.#feedFor(picture)
    this.stop()
    this.feed = feed
    this.type = picture.type
    this.#excuse = excuse
    if (feed instanceof PassthroughFeed) this.#cancellers = [feed.watch(() => this.emit('changed', null))]
    const { stream } = this
    if (stream)
      this.#cancellers = [
        stream.on('moved', () => this.#excuseWith(stream.state === 'playing' ? undefined : this.#excuse)),
        stream.on('failed', ({ kind }) => {
          this.#excuse = REASONS[kind]
          if (kind === 'network')
            this.#cancellers.push(this.port.after(RETRY_MS, () => this.show(picture, this.#excuse)))
        }),
      ]
    this.emit('fed', null)
  }

  /** A URL plays on without its app. */
  loseApp(): void {
    if (this.stream) return
    this.stop()
    this.feed = NO_FEED
    this.type = undefined
    this.#excuse = 'input-failed'
    this.emit('fed', null)
  }

  whyUnavailable(decoded: Unavailable | null): Unavailable | null {
    if (this.#excuse) return this.#excuse
    if (this.type === 'drawn') return null
    const { stream } = this
    if (!stream) return decoded
    if (stream.state === 'ended') return 'off-air'
    return decoded === 'off-air' && !stream.programme ? 'buffering' : decoded
  }

  /** Where the stream has renditions of a kind, those stand for what is decoded. */
  tracks(decoded: TrackView[]): TrackView[] {
    const renditions = (this.stream?.tracks ?? []).flatMap(({ id, kind, language, isSelected }): TrackView[] =>
      kind === 'video'
        ? []
        : [{ id: STREAM_TRACK + id, kind: kind === 'audio' ? kind : 'subtitle', language, isSelected }],
    )
    const count = (tracks: TrackView[], kind: string): number => tracks.filter((track) => track.kind === kind).length
    const isFromStream = (kind: string): boolean => count(renditions, kind) > (kind === 'audio' ? 1 : 0)
    return [
      ...decoded.filter(({ kind }) => !isFromStream(kind)),
      ...renditions.filter(({ kind }) => isFromStream(kind)),
    ]
  }

  /** False if the decoder is to be told. */
  selectTrack(id: string | null): boolean {
    const { stream } = this
    const track = stream?.tracks.find((other) => (id ? STREAM_TRACK + other.id === id : other.kind === 'subtitles'))
    if (stream && track) this.port.detach(stream.selectTrack(track.kind, id && track.id))
    return Boolean(track && id)
  }

  stop(): void {
    for (const cancel of this.#cancellers.splice(0)) cancel()
  }

  #excuseWith(excuse: Unavailable | undefined): void {
    this.#excuse = excuse
    this.emit('changed', null)
  }

  #feedFor(picture: InputPicture): Feed {
    const { registry, passthroughs } = this.inputs
    if (picture.type === 'drawn') return NO_FEED
    if (picture.type === 'url') {
      const { url, headers, positionMs } = picture
      const access = registry.accessOf(this.app)
      return new StreamFeed(this.port, { url, access, headers: headers && Object.entries(headers), positionMs })
    }
    return new PassthroughFeed(this.port, picture.port, passthroughs)
  }
}
