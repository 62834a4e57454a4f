import { MAX_CONSOLE_LINES, type ConsoleLine } from './wire.ts'

const MAX_LINE_LENGTH = 2000

/** The latest lines of an app's console. Each page reads them at its own pace, and a slow one misses the oldest. */
export class AppConsole {
  readonly #lines: ConsoleLine[] = []
  #count = 0

  write({ level, text }: ConsoleLine): void {
    // Through a buffer, as a slice would keep the whole of a long string alive.
    const kept = text.length > MAX_LINE_LENGTH ? `${Buffer.from(text.slice(0, MAX_LINE_LENGTH)).toString()}…` : text
    if (this.#lines.push({ level, text: kept }) > MAX_CONSOLE_LINES) this.#lines.shift()
    this.#count++
  }

  /** Gives a function that takes the lines that it has not yet taken. */
  reader(): () => ConsoleLine[] {
    let taken = 0
    return () => {
      const unread = this.#count - taken
      taken = this.#count
      return unread ? this.#lines.slice(-unread) : []
    }
  }
}
