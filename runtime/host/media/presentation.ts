import type { SideSubtitles, StreamTrack } from '../../protocol/streams.ts'

/** A transport stream, from some place in the media to its end. */
export interface Passage {
  /** The time of its first key frame. */
  startMs: number
  /** In place of `startMs`, the timestamp at which the media starts. */
  originPts?: number
  chunks: AsyncIterable<Uint8Array>
}

/** What a URL leads to, whatever its format. */
export interface Presentation {
  readonly durationMs: number | null
  readonly isLive: boolean
  readonly tracks: StreamTrack[]
  /** WebVTT files that it names itself. */
  readonly subtitles?: SideSubtitles[]
  /** From `fromMs` or before; when it is live, from now. The last passage has been aborted by then. */
  read(fromMs: number, signal: AbortSignal): Promise<Passage>
  /** Holds from the next passage. */
  select?(kind: 'video' | 'audio', id: string | null): void
  /** Chooses a lower bit rate for the next passage, if there is one and the choice is the host's. */
  stepDown?(): boolean
}
