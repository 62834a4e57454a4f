// The parser's events for ATSC tables.

export type AtscEvent = never
