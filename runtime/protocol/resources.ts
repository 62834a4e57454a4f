// How a board's hardware is shared. docs/resources.md describes it.

/** What hardware is used for. A higher number takes it from a lower; equals never take it from each other. */
export const DEFAULT_PRIORITIES = { recording: 60, live: 50, playback: 40, scan: 30, background: 20, prediction: 10 }
export type Use = keyof typeof DEFAULT_PRIORITIES

/** Worst first. */
export const QUALITIES = ['sd', 'hd', 'uhd'] as const
export type Quality = (typeof QUALITIES)[number]

export interface Sharing {
  priorities: Record<Use, number>
  /** The best that each decoder shows. One that is not listed shows everything. */
  decoderQualities: Quality[]
}

export const DEFAULT_SHARING: Sharing = { priorities: DEFAULT_PRIORITIES, decoderQualities: [] }
