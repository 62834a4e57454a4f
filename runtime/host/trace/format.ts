// The lines of a trace, each a JSON object. docs/replay.md describes them.

import { crc32 } from 'node:zlib'
import type { Snapshot } from '../realms/snapshot.ts'

export const FORMAT = 'yagi-trace'
export const VERSION = 1
/** An output that is longer is kept as its start and a checksum. */
const MAX_OUTPUT_CHARS = 2048

/** Checksums of QuickJS, and of the core's code. */
export interface Build {
  engine: number
  core: number
}

export interface Header extends Build {
  format: typeof FORMAT
  version: number
}

export type SnapshotLayout = Pick<Snapshot, 'key' | 'memoryBytes' | 'offsets'>

/** The core starts from nothing. */
export const BOOT_LINE = '{"boot":true}'
/** The flight recorder has no start for what follows. */
export const GAP_LINE = '{"gap":true}'
export const INPUT_PREFIX = '{"in":'

export function headerLine(build: Build): string {
  return JSON.stringify({ format: FORMAT, version: VERSION, ...build } satisfies Header)
}

export function snapshotLine(layout: SnapshotLayout, deflatedPages: Buffer): string {
  return JSON.stringify({ snapshot: layout, pages: deflatedPages.toString('base64') })
}

export function inputLine(json: string): string {
  return `${INPUT_PREFIX}${json}}`
}

export function outputLine(json: string): string {
  if (json.length <= MAX_OUTPUT_CHARS) return `{"out":${json}}`
  return JSON.stringify({ out: json.slice(0, MAX_OUTPUT_CHARS), length: json.length, crc: crc32(json) })
}

export function failureLine(cause: string): string {
  return JSON.stringify({ failed: cause })
}

/** `crc` is of all from the header on, with each line ended by a line feed. */
export function endLine(reason: string, crc: number): string {
  return JSON.stringify({ end: reason, crc })
}
