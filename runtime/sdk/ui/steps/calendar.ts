// Days of the calendar, written as `2031-12-24`, so that no time zone can move one and they compare as text.

export type DatePart = 'day' | 'month' | 'year'
export type Day = Record<DatePart, number>

const FIRST_DAY = '0001-01-01'
const LAST_DAY = '9999-12-31'

function daysIn(year: number, month: number): number {
  if (month !== 2) return [4, 6, 9, 11].includes(month) ? 30 : 31
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28
}

export function readDay(text: string): Day {
  const [year = 0, month = 0, day = 0] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text)?.slice(1).map(Number) ?? []
  if (!year || !month || month > 12 || !day || day > daysIn(year, month))
    throw new RangeError(`"${text}" is not a date such as 2031-12-24`)
  return { year, month, day }
}

function writeDay({ year, month, day }: Day): string {
  const pad = (number: number, length: number): string => String(number).padStart(length, '0')
  return `${pad(year, 4)}-${pad(month, 2)}-${pad(day, 2)}`
}

export function limitDay(text: string, min = FIRST_DAY, max = LAST_DAY): string {
  for (const given of [text, min, max]) readDay(given)
  return text < min ? min : text > max ? max : text
}

/** Turns one wheel of a date picker. Days and months go round; a day that the month lacks becomes its last. */
export function turnDay(text: string, part: DatePart, by: 1 | -1, min?: string, max?: string): string {
  const date = readDay(text)
  const round = (count: number): number => ((date[part] - 1 + by + count) % count) + 1
  if (part === 'year') date.year = Math.min(Math.max(date.year + by, 1), 9999)
  else date[part] = round(part === 'month' ? 12 : daysIn(date.year, date.month))
  date.day = Math.min(date.day, daysIn(date.year, date.month))
  return limitDay(writeDay(date), min, max)
}
