// The grid's time axis. It is in UTC, so an hour is as wide on the night that the clocks change as on any other.

export const MINUTE_MS = 60_000
export const SLOT_MS = 30 * MINUTE_MS
export const SLOTS = 4
export const SPAN_MS = SLOTS * SLOT_MS
/** No broadcaster lists more than this. */
export const DAYS = 15

/** The local half hour that the instant is in. Some zones are a quarter of an hour off UTC's. */
export function slotOf(timeMs: number): number {
  const wallMs = timeMs - new Date(timeMs).getTimezoneOffset() * MINUTE_MS
  return timeMs - (wallMs % SLOT_MS)
}

/** The same time by the wall clock, which may be 23 or 25 hours a day away. */
export function addDays(timeMs: number, days: number): number {
  const date = new Date(timeMs)
  return date.setDate(date.getDate() + days)
}
