import type { SideSubtitles, StreamTrack } from '../../../protocol/streams.ts'
import { StreamError } from '../faults.ts'
import type { Fetcher } from '../fetcher.ts'
import { FileSet } from '../files.ts'
import type { Passage, Presentation } from '../presentation.ts'
import { warmRemuxer } from '../remux/remuxer.ts'
import { Lane } from './lane.ts'
import type { Manifest, Rendition, Segment, SegmentList } from './manifest.ts'
import { splice } from './splice.ts'

/** RFC 8216 §6.3.3. */
const LIVE_SEGMENTS = 3
/** The host chooses nothing taller while there is anything else. */
const USUAL_HEIGHT = 1080
/** RFC 6381's names for what the decoders do not take. */
const UNPLAYABLE = /\b(vp0?[89]|av01|vvc1|ac-4|dts[cehlx]|mhm1)\b/
const MAX_TRACKS = 64

const rateOf = ({ bitsPerSecond = 0 }: Rendition): number => bitsPerSecond
const endOf = (segment?: Segment): number => (segment ? segment.startMs + segment.durationMs : 0)

/** Those that pass, or all if none does. */
function preferring(renditions: Rendition[], passes: (rendition: Rendition) => unknown): Rendition[] {
  return renditions.some(passes) ? renditions.filter(passes) : renditions
}

const playable = (renditions: Rendition[]): Rendition[] =>
  preferring(renditions, ({ codecs = '' }) => !UNPLAYABLE.test(codecs))

/** HLS or DASH: one variant, and the sound that goes with it. */
export class Segmented implements Presentation {
  durationMs: number | null = null
  isLive = false
  readonly subtitles: SideSubtitles[] | undefined
  readonly #variants: Rendition[]
  /** What the host chooses from, the best first. Those that were too much for the network are dropped. */
  readonly #ladder: Rendition[]
  readonly #chosen: { video: string | null; audio: string | null } = { video: null, audio: null }
  /** Lists that are whole, or have just been fetched. */
  readonly #lists = new Map<Rendition, SegmentList>()
  #files: { urls: string; set: FileSet } | undefined

  private constructor(
    private readonly fetcher: Fetcher,
    private readonly manifest: Manifest,
    private readonly life: AbortSignal,
  ) {
    this.subtitles = manifest.subtitles?.slice(0, MAX_TRACKS)
    this.#variants = playable(manifest.variants).slice(0, MAX_TRACKS)
    const pictures = preferring(this.#variants, ({ height }) => height)
    this.#ladder = preferring(pictures, ({ height = 0 }) => height <= USUAL_HEIGHT).toSorted(
      (a, b) => rateOf(b) - rateOf(a),
    )
  }

  static async open(fetcher: Fetcher, manifest: Manifest, life: AbortSignal): Promise<Segmented> {
    const opened = new Segmented(fetcher, manifest, life)
    if (!opened.#playing.length) throw new StreamError('format', 'The manifest has no picture or sound')
    if (opened.#playing.length > 1) warmRemuxer()
    const [list] = await opened.#loadAny()
    opened.isLive = list?.reloadMs !== undefined
    if (!opened.isLive) opened.durationMs = Math.round(manifest.durationMs ?? endOf(list?.segments.at(-1))) || null
    return opened
  }

  get tracks(): StreamTrack[] {
    const describe = (kind: StreamTrack['kind'], all: Rendition[], selected?: Rendition): StreamTrack[] =>
      all.map(({ id, language, label, width, height, bitsPerSecond }) => {
        return { id, kind, language, label, width, height, bitsPerSecond, isSelected: id === selected?.id }
      })
    const variants = this.#variants.length > 1 ? this.#variants : []
    return [...describe('video', variants, this.#variant), ...describe('audio', this.#sounds, this.#sound)]
  }

  select(kind: 'video' | 'audio', id: string | null): void {
    this.#chosen[kind] = id
  }

  stepDown(): boolean {
    return this.#chosen.video === null && this.#ladder.length > 1 && !!this.#ladder.shift()
  }

  async read(fromMs: number, signal: AbortSignal): Promise<Passage> {
    const playing = this.#playing
    if (playing.every(({ file }) => file)) return this.#fileSetOf(playing).read(fromMs, signal)
    const lists = await this.#load(signal)
    if (this.isLive) this.#lists.clear()
    const lead = lists[0]?.segments ?? []
    const at = (segments: Segment[], ms: number): Segment | undefined =>
      segments.findLast(({ startMs }) => startMs <= ms) ?? segments[0]
    const startMs = (this.isLive ? (lead.at(-LIVE_SEGMENTS) ?? lead[0]) : at(lead, fromMs))?.startMs ?? 0
    const lanes = playing.map(({ list: reload }, index) => {
      const list = lists[index]
      if (!reload || !list) throw new StreamError('format', 'The manifest mixes whole files with segments')
      // Live lists start at different times, and end at nearly the same.
      const shiftMs = this.isLive ? endOf(list.segments.at(-1)) - endOf(lead.at(-1)) : 0
      return new Lane(this.fetcher, reload, list, at(list.segments, startMs + shiftMs), signal)
    })
    return { startMs, chunks: splice(lanes, signal) }
  }

  get #variant(): Rendition | undefined {
    return this.#variants.find(({ id }) => id === this.#chosen.video) ?? this.#ladder[0]
  }

  get #sounds(): Rendition[] {
    return playable(this.manifest.sounds.filter(({ group }) => group === this.#variant?.group)).slice(0, MAX_TRACKS)
  }

  get #sound(): Rendition | undefined {
    const sounds = this.#sounds
    return sounds.find(({ id }) => id === this.#chosen.audio) ?? preferring(sounds, ({ isDefault }) => isDefault)[0]
  }

  get #playing(): Rendition[] {
    return [this.#variant, this.#sound].flatMap((one) => (one && (one.list ?? one.file) ? [one] : []))
  }

  #load(signal: AbortSignal): Promise<(SegmentList | undefined)[]> {
    return Promise.all(
      this.#playing.map(async (rendition) => {
        const list = this.#lists.get(rendition) ?? (await rendition.list?.(signal))
        if (list) this.#lists.set(rendition, list)
        if (list?.segments[0]?.init) warmRemuxer()
        return list
      }),
    )
  }

  /** A variant that is listed is not always there. */
  async #loadAny(): Promise<(SegmentList | undefined)[]> {
    for (;;) {
      try {
        return await this.#load(this.life)
      } catch (error) {
        const isMissing = error instanceof StreamError && error.kind === 'network' && !error.isPassing
        if (!isMissing || !this.stepDown()) throw error
      }
    }
  }

  #fileSetOf(playing: Rendition[]): FileSet {
    const files = playing.map(({ file = '' }) => ({ url: file }))
    const urls = JSON.stringify(files)
    if (this.#files?.urls === urls) return this.#files.set
    this.#files?.set.close()
    this.#files = { urls, set: new FileSet(this.fetcher, files, this.life) }
    return this.#files.set
  }
}
