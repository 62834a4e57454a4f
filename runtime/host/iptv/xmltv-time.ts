// XMLTV's times: "YYYYMMDDhhmmss", or a start of it, and a zone. Without a zone, its DTD says, a time is in UTC.

const TIME =
  /^(\d{4})-?(\d\d)-?(\d\d)[T ]?(\d\d)(?::?(\d\d)(?::?(\d\d)(?:\.\d+)?)?)? ?([A-Z]*) ?(?:([+-])(\d\d?):?(\d\d)?)?$/
/** Hours east of UTC. Names that several zones share, such as IST and CST, are refused. */
const ZONES: Record<string, number> = {
  ...{ '': 0, Z: 0, UT: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, BST: 1, CET: 1, MET: 1, CEST: 2, MEST: 2, EET: 2 },
  ...{ EEST: 3, MSK: 3, JST: 9, KST: 9, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13 },
  ...{ EDT: -4, EST: -5, CDT: -5, MDT: -6, MST: -7, PDT: -7, PST: -8 },
}

/** Milliseconds since 1970, or undefined for what is no time. */
export function parseTime(text: string): number | undefined {
  const match = text.length < 40 && TIME.exec(text.toUpperCase().replace(/\s+/g, ' '))
  if (!match) return undefined
  const part = (index: number): number => Number(match[index] ?? 0)
  const [month, day, hour, minute, second] = [part(2) - 1, part(3), part(4), part(5), part(6)]
  const date = new Date(Date.UTC(part(1), month, day))
  const zoneMinutes = match[8]
    ? Number(`${match[8]}1`) * (part(9) * 60 + part(10))
    : (ZONES[match[7] ?? ''] ?? NaN) * 60
  const isValid = part(1) >= 1970 && date.getUTCMonth() === month && hour <= 24 && minute < 60 && second <= 60
  if (!isValid || !(Math.abs(zoneMinutes) <= 14 * 60)) return undefined
  return date.getTime() + ((hour * 60 + minute - zoneMinutes) * 60 + second) * 1000
}
