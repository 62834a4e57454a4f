import { isAtLeast, type LogEntry, type Severity } from '../host/log/logbook.ts'

/** The command was given wrongly, and exits with 2. */
export class UsageError extends Error {}

/** One line, in which text from the air or a file's name cannot work the terminal. */
export function printable(text: string): string {
  return text.replace(/\s*\n\s*/g, ' ').replace(/\p{Control}/gu, '\ufffd')
}

export function warn(text: string): void {
  process.stderr.write(`yagi: ${printable(text)}\n`)
}

/** Prints the entries of that level or above on standard error, a line each. */
export function logPrinter(format: 'plain' | 'json', least: Severity): (entry: LogEntry) => void {
  return (entry) => {
    if (!isAtLeast(entry.level, least)) return
    if (format === 'json') process.stderr.write(`${printable(JSON.stringify(entry))}\n`)
    else warn(entry.text)
  }
}

/** Resolves at Ctrl-C, or when the process is asked to end. A second signal ends it at once. */
export function interrupted(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => resolve())
  })
}
