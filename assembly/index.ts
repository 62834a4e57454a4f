// The parser's face to the host: bytes go in at `inputAddress`, and events come out through `host.events`.
// runtime/protocol/tables.ts declares the events.

import { finishTables } from './dvb/tables'
import { flush } from './json'
import { finish } from './subtitles/streams'
import { closeEveryPes } from './transport/assembly'
import { writeStatistics } from './transport/statistics'
import { takeInput } from './transport/sync'

export * from './data/options'
export * from './subtitles/options'
export * from './tape/options'
export * from './text/options'
export { zeroedBytes } from './arena'
export { readOnlyCues } from './tables'
export { decodeText } from './text/plain'
export { assemblePes, ignorePes } from './transport/assembly'
export { allowSections, clearFilter, filterPattern, setFilter } from './transport/filters'
export { monitor } from './transport/monitor'
export { inputAddress, inputCapacity } from './transport/sync'
export { verifyRepeats } from './transport/sections'

/** Parses the `size` bytes that the host has put at `inputAddress`. */
export function push(size: i32): void {
  takeInput(size, false)
  flush()
}

/** Parses what was held back for want of further bytes. */
export function end(): void {
  takeInput(0, true)
  closeEveryPes()
  finish()
  finishTables()
  flush()
}

/** Emits a `statistics` event. */
export function report(): void {
  writeStatistics()
  flush()
}
