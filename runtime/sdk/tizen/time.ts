// `tizen.time`, TZDate and TimeDuration, in the TV's own zone and in UTC.

import { TvDate } from '../web/date.ts'
import { mismatch, toEnum } from './arguments.ts'

const UNIT_MS = { MSECS: 1, SECS: 1000, MINS: 60_000, HOURS: 3_600_000, DAYS: 86_400_000 }
type Unit = keyof typeof UNIT_MS

export class TimeDuration {
  unit: Unit

  constructor(
    public length: number,
    unit?: Unit,
  ) {
    this.unit = toEnum('The unit', unit, ['MSECS', 'SECS', 'MINS', 'HOURS', 'DAYS'])
  }
}

/** Its fields are read through this type, and defined below. */
type Fields = Record<`get${'' | 'UTC'}${Field}`, () => number> &
  Record<`set${'' | 'UTC'}${Exclude<Field, 'Day'>}`, (value: number) => void>
const FIELDS = ['FullYear', 'Month', 'Date', 'Day', 'Hours', 'Minutes', 'Seconds', 'Milliseconds'] as const
type Field = (typeof FIELDS)[number]

class Instant {
  readonly #date: Date
  #isUtc = false

  constructor(...args: [] | [date: Date | null] | [year: number, month: number, day: number, ...time: number[]]) {
    const [first, ...rest] = args
    this.#date =
      typeof first === 'number'
        ? (Reflect.construct(TvDate, [first, ...rest.slice(0, 6)]) as Date)
        : new TvDate(first ?? TvDate.now())
  }

  static {
    for (const name of FIELDS.flatMap((field) => ['get', 'getUTC', 'set', 'setUTC'].map((verb) => verb + field))) {
      if (!(name in Date.prototype)) continue
      const inUtc = name.replace(/^(.et)(UTC)?/, '$1UTC')
      Reflect.set(Instant.prototype, name, function (this: Instant, ...values: number[]): number {
        const method = Reflect.get(this.#date, this.#isUtc ? inUtc : name) as (...values: number[]) => number
        return method.apply(this.#date, values)
      })
    }
  }

  /** @internal */
  static msOf(value: unknown): number {
    if (!(value instanceof Instant)) throw mismatch('The time', 'a TZDate')
    return value.#date.getTime()
  }

  equalsTo(other: TZDate): boolean {
    return Instant.msOf(this) === Instant.msOf(other)
  }

  earlierThan(other: TZDate): boolean {
    return Instant.msOf(this) < Instant.msOf(other)
  }

  laterThan(other: TZDate): boolean {
    return Instant.msOf(this) > Instant.msOf(other)
  }

  /** In days if it is a whole number of them, and otherwise in milliseconds. */
  difference(other: TZDate): TimeDuration {
    const ms = Instant.msOf(this) - Instant.msOf(other)
    return ms % UNIT_MS.DAYS ? new TimeDuration(ms) : new TimeDuration(ms / UNIT_MS.DAYS, 'DAYS')
  }

  addDuration(duration: TimeDuration): TZDate {
    if (!(duration instanceof TimeDuration)) throw mismatch('The duration', 'a TimeDuration')
    return this.#copy(this.#isUtc, duration.length * UNIT_MS[duration.unit])
  }

  toUTC(): TZDate {
    return this.#copy(true)
  }

  toLocalTimezone(): TZDate {
    return this.#copy(false)
  }

  /** UTC less local time. */
  secondsFromUTC(): number {
    return this.#isUtc ? 0 : this.#date.getTimezoneOffset() * 60
  }

  toString(): string {
    return this.#isUtc ? this.#date.toUTCString() : this.#date.toString()
  }

  #copy(isUtc: boolean, laterMs = 0): TZDate {
    const copy = tzDateAt(Instant.msOf(this) + laterMs)
    copy.#isUtc = isUtc
    return copy
  }
}

export type TZDate = Instant & Fields
export const TZDate = Instant as unknown as new (...args: ConstructorParameters<typeof Instant>) => TZDate
export const msOf = (value: unknown): number => Instant.msOf(value)
export const tzDateAt = (ms: number): TZDate => new TZDate(new TvDate(ms))

export const time = { getCurrentDateTime: (): TZDate => new TZDate() }
