import type { SideSubtitles, StreamTrack } from '../../protocol/streams.ts'
import type { TextCue } from '../../protocol/subtitles.ts'
import type { Fetcher } from './fetcher.ts'
import { layOut, parseWebVtt, type WebVttCue } from './webvtt.ts'

const MAX_FILE_BYTES = 4 << 20
/** A player reports more often than this. */
const LOOK_AHEAD_MS = 400

const idOf = (index: number): string => `subtitles-${index}`

/** A stream's WebVTT files. The chosen one is fetched, and shown in time with the picture. */
export class Captions {
  #selected: string | null = null
  #choices = 0
  #cues: WebVttCue[] = []
  #shown: WebVttCue[] = []
  #positionMs = 0
  #timer: NodeJS.Timeout | undefined

  constructor(
    private readonly files: SideSubtitles[],
    private readonly fetcher: Fetcher,
    private readonly show: (cue: TextCue | undefined) => void,
  ) {}

  get tracks(): StreamTrack[] {
    return this.files.map(({ language, label }, index) => {
      const id = idOf(index)
      return { id, kind: 'subtitles', language, label, isSelected: id === this.#selected }
    })
  }

  /** If the file cannot be had, the earlier choice stands. */
  async select(id: string | null, signal: AbortSignal): Promise<void> {
    const choice = ++this.#choices
    const file = this.files.find((_, index) => idOf(index) === id)
    const cues = file && parseWebVtt((await this.fetcher.read(file.url, signal, MAX_FILE_BYTES, 'subtitle file')).bytes)
    if (choice !== this.#choices) return
    this.#selected = id
    this.#cues = cues ?? []
    this.follow(this.#positionMs, false)
  }

  follow(positionMs: number, isMoving: boolean): void {
    clearTimeout(this.#timer)
    this.#positionMs = positionMs
    const near = this.#cues.filter(({ fromMs, toMs }) => fromMs < positionMs + LOOK_AHEAD_MS && toMs > positionMs)
    const due = near.filter(({ fromMs }) => fromMs <= positionMs)
    if (due.length !== this.#shown.length || due.some((cue, index) => cue !== this.#shown[index]))
      this.show(due.length ? layOut(due) : undefined)
    this.#shown = due
    const nextMs = near.reduce((ms, cue) => Math.min(ms, cue.fromMs > positionMs ? cue.fromMs : cue.toMs), Infinity)
    if (isMoving && nextMs - positionMs < LOOK_AHEAD_MS)
      this.#timer = setTimeout(() => this.follow(nextMs, false), nextMs - positionMs)
  }

  close(): void {
    this.#choices++
    this.#cues = []
    this.follow(0, false)
  }
}
