// Subtitles: the parser's events, and what the core asks of the host.

import type { Rectangle, RouteSource } from './drivers.ts'
import type { SubtitleService } from './tables.ts'

/** A cue is all that its service shows, from its time until the next cue. */
interface Cue extends Pick<SubtitleService, 'format' | 'page'> {
  pid: number
  /** In 90 kHz ticks, and 33 bits. */
  pts?: number
}

export interface CueLine {
  row: number
  column: number
  /** It takes two rows. */
  isTall?: boolean
  /** An accent may follow its letter as a combining mark. */
  spans: { text: string; rgb: number; isItalic?: boolean }[]
}

export interface TextCue extends Cue {
  type: 'textCue'
  rows: number
  columns: number
  /** Only the last line is new; the others have rolled up. */
  isRolling?: boolean
  lines: CueLine[]
}

export interface BitmapCue extends Cue {
  type: 'bitmapCue'
  timeoutMs: number
  /** The canvas on which the regions lie. */
  width: number
  height: number
  /** Addresses in the parser's memory, good while the event is handled: a byte a pixel, and RGBA for each value. */
  regions: (Rectangle & { pixelsAt: number; paletteAt: number })[]
}

export type SubtitleEvent = TextCue | BitmapCue

export interface SubtitleSource {
  pid: number
  /** FFmpeg's name for what the PID carries. */
  codec: string
  /** Without one, nothing is shown, and video is only searched for captions. */
  service?: SubtitleService
}

export interface SubtitleServices {
  /** Reads a PID through a route of its own, and shows its cues in time with the decoder. */
  'subtitles.start'(params: SubtitleSource & RouteSource & { route: number; decoder: number }): null
  'subtitles.stop'(params: { route: number }): null
  /** Answers when the route has shown more than `known` services to exist; with none once it has stopped. */
  'subtitles.awaitServices'(params: { route: number; known: number }): SubtitleService[]
  /** The video window, in the panel's pixels. */
  'subtitles.place'(params: Rectangle): null
}
