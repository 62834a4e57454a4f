// The date-time resource (EN 50221 §8.5.2).

import type { Port } from '../port.ts'
import { bigEndian, fromHex } from './coding.ts'
import type { Resource } from './session-layer.ts'

const ENQUIRY = 0x9f8440
const DATE_TIME = 0x9f8441
const DAY_MS = 86_400_000
const MJD_OF_1970 = 40_587

/** A Modified Julian Date, then the time in BCD (EN 300 468 annex C). */
function utcTime(utcMs: number): number[] {
  const digits = new Date(utcMs).toISOString().slice(11, 19).replaceAll(':', '')
  return [...bigEndian(MJD_OF_1970 + Math.floor(utcMs / DAY_MS), 2), ...fromHex(digits)]
}

export function dateTime(port: Pick<Port, 'after'>, nowMs: () => number): Resource {
  return {
    id: 0x00240041,
    open(line) {
      let cancel = (): void => {}
      const tell = (intervalMs: number): void => {
        cancel()
        line.send(DATE_TIME, utcTime(nowMs()))
        if (intervalMs) cancel = port.after(intervalMs, () => tell(intervalMs))
      }
      return {
        take(tag, body) {
          if (tag === ENQUIRY) tell(body.isAtEnd ? 0 : body.number(1) * 1000)
        },
        closed: () => cancel(),
      }
    },
  }
}
