// Times and sizes in the viewer's language. QuickJS has no Intl.

import { useTheme } from './theme.ts'

/** Instants are dates or milliseconds since 1970, shown in the TV's time zone. */
export interface Format {
  /** `20:15` */
  time(instant: Date | number): string
  /** `Wed 23 Dec` */
  date(instant: Date | number): string
  /** `Today`, `Tomorrow`, `Yesterday`, or else the date. */
  day(instant: Date | number, now?: Date | number): string
  /** `1 h 30 min` */
  duration(ms: number): string
  /** `1:02:03`, a place in a recording. */
  position(ms: number): string
  /** `1.5 GB` */
  bytes(count: number): string
}

const ENGLISH = {
  weekdays: 'Sun Mon Tue Wed Thu Fri Sat',
  months: 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec',
  nearDays: ['Yesterday', 'Today', 'Tomorrow'],
  date: (weekday: string, day: number, month: string): string => `${weekday} ${day} ${month}`,
  units: { hours: 'h', minutes: 'min', seconds: 's' },
  point: '.',
}

const GERMAN: typeof ENGLISH = {
  weekdays: 'So. Mo. Di. Mi. Do. Fr. Sa.',
  months: 'Jan. Feb. März Apr. Mai Juni Juli Aug. Sept. Okt. Nov. Dez.',
  nearDays: ['Gestern', 'Heute', 'Morgen'],
  date: (weekday, day, month) => `${weekday}, ${day}. ${month}`,
  units: { hours: 'Std.', minutes: 'Min.', seconds: 'Sek.' },
  point: ',',
}

const DAY_MS = 86_400_000
const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB']

const twoDigits = (value: number): string => String(value).padStart(2, '0')
const amount = (value: number): number => (Number.isFinite(value) ? Math.max(0, value) : 0)

/** By the calendar, since a day has 23 or 25 hours when the clocks change. */
function dayNumber(instant: Date | number): number {
  const date = new Date(instant)
  return Date.UTC(date.getFullYear(), date.getMonth(), date.getDate()) / DAY_MS
}

function formatIn({ weekdays, months, nearDays, date, units, point }: typeof ENGLISH): Format {
  const format: Format = {
    time(instant) {
      const local = new Date(instant)
      return `${twoDigits(local.getHours())}:${twoDigits(local.getMinutes())}`
    },
    date(instant) {
      const local = new Date(instant)
      return date(weekdays.split(' ')[local.getDay()] ?? '', local.getDate(), months.split(' ')[local.getMonth()] ?? '')
    },
    day: (instant, now = Date.now()) => nearDays[dayNumber(instant) - dayNumber(now) + 1] ?? format.date(instant),
    duration(ms) {
      const seconds = Math.round(amount(ms) / 1000)
      if (seconds > 0 && seconds < 60) return `${seconds} ${units.seconds}`
      const minutes = Math.round(seconds / 60)
      const hours = `${Math.floor(minutes / 60)} ${units.hours}`
      const rest = `${minutes % 60} ${units.minutes}`
      if (minutes < 60) return rest
      return minutes % 60 ? `${hours} ${rest}` : hours
    },
    position(ms) {
      const seconds = Math.floor(amount(ms) / 1000)
      const minutes = Math.floor(seconds / 60)
      const head = minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${twoDigits(minutes % 60)}`
      return `${head}:${twoDigits(seconds % 60)}`
    },
    bytes(count) {
      let value = amount(count)
      let unit = 0
      for (; value >= 999.5 && unit < BYTE_UNITS.length - 1; unit++) value /= 1000
      const rounded = value < 100 ? Math.round(value * 10) / 10 : Math.round(value)
      return `${String(rounded).replace('.', point)} ${BYTE_UNITS[unit]}`
    },
  }
  return format
}

const FORMATS = { en: formatIn(ENGLISH), de: formatIn(GERMAN) }

export function useFormat(): Format {
  return /^de\b/.test(useTheme().language) ? FORMATS.de : FORMATS.en
}
