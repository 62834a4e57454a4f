// Local time in the broadcast's zone. A "wall" time is a local one, counted as if it were UTC.

import type { Zone } from '../../protocol/guide.ts'

const MINUTE_MS = 60_000
const FIELDS = ['FullYear', 'Month', 'Date', 'Hours', 'Minutes', 'Seconds', 'Milliseconds']
const FORMATS = ['', 'Date', 'Time', 'Locale', 'LocaleDate', 'LocaleTime']
/** Text that names its zone, or is an ISO date alone, which is UTC (ECMA-262 §21.4.3.2). */
const ABSOLUTE = /\dZ|\b(Z|UTC?|GMT|[ECMP][SD]T)\b|:\d\d(\.\d+)?\s*[+-]\d\d|^([+-]\d\d)?\d{4}(-\d\d){0,2}$/i

type Method = (this: Date, ...args: unknown[]) => unknown

function offsetAt(zone: Zone, utcMs: number): number {
  return (zone.changes.findLast(({ atMs }) => atMs <= utcMs) ?? zone).offsetMs
}

/** A time that is skipped or repeated takes the offset from before the change (ECMA-262 §21.4.1.26). */
function utcOf(zone: Zone, wallMs: number): number {
  let { offsetMs } = zone
  for (const change of zone.changes)
    if (wallMs >= change.atMs + Math.max(offsetMs, change.offsetMs)) offsetMs = change.offsetMs
  return wallMs - offsetMs
}

function labelOf(offsetMs: number): string {
  const minutes = Math.abs(offsetMs) / MINUTE_MS
  return `GMT${offsetMs < 0 ? '-' : '+'}${String(Math.floor(minutes / 60) * 100 + (minutes % 60)).padStart(4, '0')}`
}

/** Makes the local methods of dates follow the zone whenever there is one, and gives what the constructor needs. */
export function localise(
  Native: DateConstructor,
  currentZone: () => Zone | undefined,
): { parse: (text: string) => number; argumentsOf: (args: unknown[]) => unknown[] } {
  const methods = Native.prototype as unknown as Record<string, Method>
  const systemOffset = methods.getTimezoneOffset
  const systemOffsetMs = (utcMs: number): number => -Number(systemOffset?.call(new Native(utcMs))) * MINUTE_MS
  const wallOf = (date: Date, zone: Zone): Date => new Native(date.getTime() + offsetAt(zone, date.getTime()))

  function override(name: string, inZone: (date: Date, zone: Zone, args: unknown[], native?: Method) => unknown): void {
    const native = methods[name]
    methods[name] = function (...args) {
      const zone = currentZone()
      return zone && !Number.isNaN(this.getTime()) ? inZone(this, zone, args, native) : native?.apply(this, args)
    }
  }

  override('getTimezoneOffset', (date, zone) => 0 - offsetAt(zone, date.getTime()) / MINUTE_MS)
  for (const field of [...FIELDS, 'Day'])
    override(`get${field}`, (date, zone) => methods[`getUTC${field}`]?.call(wallOf(date, zone)))
  for (const field of FIELDS)
    override(`set${field}`, (date, zone, args) =>
      date.setTime(utcOf(zone, Number(methods[`setUTC${field}`]?.apply(wallOf(date, zone), args)))),
    )
  for (const format of FORMATS)
    override(`to${format}String`, (date, zone, args, native) => {
      const wallMs = wallOf(date, zone).getTime()
      const lookalike = new Native(wallMs - systemOffsetMs(wallMs - systemOffsetMs(wallMs)))
      return String(native?.apply(lookalike, args)).replace(/GMT[+-].*/, labelOf(wallMs - date.getTime()))
    })

  function parse(text: string): number {
    const zone = currentZone()
    const systemMs = Native.parse(text)
    return zone && !ABSOLUTE.test(text) ? utcOf(zone, systemMs + systemOffsetMs(systemMs)) : systemMs
  }

  function argumentsOf(args: unknown[]): unknown[] {
    const zone = currentZone()
    if (zone && args.length > 1) return [utcOf(zone, Native.UTC(...(args as [number, number])))]
    return args.length === 1 && typeof args[0] === 'string' ? [parse(args[0])] : args
  }

  return { parse, argumentsOf }
}
