// What travels beside a service's picture for its apps: stream events, SCTE 35 cues and private sections.

import type { Cue, FilteredSection, Segment, StreamEvents } from './data.ts'
import type { NoParams, RouteSource } from './drivers.ts'

/** For each app. As in assembly/transport/filters.ts. */
export const MAX_SECTION_FILTERS = 8
export const MAX_FILTER_BYTES = 15

interface Timed {
  pid: number
  /** Of the picture that it belongs to, in 90 kHz ticks. Absent if it is for now. */
  pts?: number
}

export interface StreamEventCue extends Timed {
  type: 'stream-event'
  eventId: number
  /** In hexadecimal. */
  data: string
}

/** A splice_insert, or one segment of a time_signal. */
export interface SpliceCue extends Timed {
  type: 'splice'
  command: Cue['command']
  /** Absent from a time_signal that has no segment. */
  eventId?: number
  /** Which end of an advertisement break it marks, if either. */
  edge?: 'start' | 'end'
  durationMs?: number
  /** No cue need mark the break's end. */
  returnsByItself?: boolean
  segments: Segment[]
}

export type TriggerCue = StreamEventCue | SpliceCue

export interface CueNotice {
  /** One that comes ahead of its picture is first `announced`. */
  phase: 'announced' | 'due' | 'cancelled'
  cue: TriggerCue
  /** Until its picture: negative once that has passed, and 0 when it is cancelled. */
  inMs: number
}

export interface SectionFilter {
  pid: number
  tableId: number
  /** The bits of the table id that count; all by default. */
  tableIdMask?: number
  /** For the bytes that follow the section's length. */
  match?: number[]
  /** The bits of `match` that count; all by default. */
  mask?: number[]
  /** Also passes a section that has not changed. */
  repeats?: boolean
}

export interface Replacement {
  url: string
  /** The length of the break. The broadcast comes back then, wherever the clip has got to. */
  durationMs?: number
  /** Waits for this picture. The break's length counts from it, even if it has passed. */
  pts?: number
}

export interface ReplacementOutcome {
  /** `overran` is a clip cut short by the break's end; `interrupted`, by the viewer or the TV. */
  reason: 'ended' | 'overran' | 'failed' | 'cancelled' | 'interrupted'
  /** Why it failed. */
  message?: string
}

export interface CuesApi {
  /** Follows the session from one channel to the next. */
  'cues.listen'(params: { session: number; isListening: boolean }): null
  /** Of the main picture's service. The caller chooses the id. */
  'cues.openFilter'(params: SectionFilter & { id: number }): null
  'cues.closeFilter'(params: { id: number }): null
  /** Answers when the clip has left the screen. */
  'cues.replace'(params: Replacement): ReplacementOutcome
  'cues.returnToBroadcast'(params: NoParams): null
}

export interface CuesEvents {
  cue: CueNotice & { session: number }
  /** The whole section, in hexadecimal. */
  section: { id: number; data: string }
}

export interface CueSelection {
  route: number
  /** Those that carry stream events or SCTE 35. */
  cuePids: number[]
  filters: (SectionFilter & { id: number })[]
}

export interface CuesServices {
  'cues.start'(params: CueSelection & { origin: RouteSource }): null
  'cues.select'(params: CueSelection): null
  'cues.stop'(params: { route: number }): null
  /** The timestamp of what is seen now. */
  'cues.pictureTime'(params: { decoder: number }): number | null
}

export interface CuesHostEvents {
  'cues.received': { route: number; events: (Cue | StreamEvents | FilteredSection)[] }
}
