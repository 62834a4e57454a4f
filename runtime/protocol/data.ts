// The parser's events for applications, carousels, cues and alerts.

export type DataEvent = never
