// Subtitles: the parser's events, and what the core asks of the host.

export type SubtitleEvent = never

export interface SubtitleServices {
  'subtitles.stop'(params: { decoder: number }): null
}
