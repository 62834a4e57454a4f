import { redact } from './redact.ts'

/** Least grave first. */
export const SEVERITIES = ['debug', 'info', 'warn', 'error'] as const
export type Severity = (typeof SEVERITIES)[number]

const MAX_ENTRIES = 500
const MAX_TEXT_LENGTH = 4000

export interface LogEntry {
  /** ISO 8601, by the system's clock. */
  time: string
  level: Severity
  /** The part that speaks: `host`, `drivers`, `core` or `apps`. */
  source: string
  text: string
}

/** Writes a line, which is a warning unless it says otherwise. */
export type Log = (text: string, level?: Severity) => void

export function isAtLeast(level: Severity, least: Severity): boolean {
  return SEVERITIES.indexOf(level) >= SEVERITIES.indexOf(least)
}

/** The TV's log. It passes every entry on, and keeps the latest. */
export class Logbook {
  readonly #entries: LogEntry[] = []

  constructor(private readonly take: (entry: LogEntry) => void) {}

  /** Oldest first, of every level. */
  get recent(): LogEntry[] {
    return [...this.#entries]
  }

  of(source: string): Log {
    return (line, level = 'warn') => {
      const text = redact(line.length > MAX_TEXT_LENGTH ? `${line.slice(0, MAX_TEXT_LENGTH)}…` : line)
      const entry = { time: new Date().toISOString(), level, source, text }
      if (this.#entries.push(entry) > MAX_ENTRIES) this.#entries.shift()
      this.take(entry)
    }
  }
}
