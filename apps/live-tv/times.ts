import { strings } from './strings.ts'

const twoDigits = (part: number): string => String(part).padStart(2, '0')

export function clockTime(timeMs: number, { hasSeconds = false } = {}): string {
  const time = new Date(timeMs)
  return [time.getHours(), time.getMinutes(), ...(hasSeconds ? [time.getSeconds()] : [])].map(twoDigits).join(':')
}

export function dayAndTime(timeMs: number): string {
  const { day, weekdays, months } = strings()
  const date = new Date(timeMs)
  return `${day(weekdays[date.getDay()] ?? '', date.getDate(), months[date.getMonth()] ?? '')} ${clockTime(timeMs)}`
}

/** Such as 0:07, or 1:02:07. */
export function lengthOf(durationMs: number): string {
  const seconds = Math.max(0, Math.round(durationMs / 1000))
  const minutes = Math.floor(seconds / 60)
  const lead = minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${twoDigits(minutes % 60)}`
  return `${lead}:${twoDigits(seconds % 60)}`
}
