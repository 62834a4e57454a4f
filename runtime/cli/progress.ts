// A progress bar for work that turns out to be long.

const FIRST_DRAWN_MS = 500
const REDRAWN_MS = 100
const BAR_COLUMNS = 24
const CLEAR_LINE = '\r\x1b[K'

interface Terminal {
  isTTY?: boolean
  write(text: string): unknown
}

export class Progress {
  readonly #totalBytes: number
  readonly #terminal: Terminal
  readonly #now: () => number
  #nextDrawMs: number
  #doneBytes = 0
  #isDrawn = false

  /** `totalBytes` is 0 when unknown, as for a pipe. */
  constructor(totalBytes: number, terminal: Terminal = process.stderr, now = () => performance.now()) {
    this.#totalBytes = totalBytes
    this.#terminal = terminal
    this.#now = now
    this.#nextDrawMs = now() + FIRST_DRAWN_MS
  }

  advance(bytes: number): void {
    this.#doneBytes += bytes
    if (!this.#terminal.isTTY || this.#now() < this.#nextDrawMs) return
    this.#nextDrawMs = this.#now() + REDRAWN_MS
    this.#isDrawn = true
    this.#terminal.write(`${CLEAR_LINE}${this.#bar()}${Math.round(this.#doneBytes / 1e6)} MB`)
  }

  clear(): void {
    if (this.#isDrawn) this.#terminal.write(CLEAR_LINE)
  }

  #bar(): string {
    if (!this.#totalBytes) return ''
    // A recording may still be growing.
    const share = Math.min(1, this.#doneBytes / this.#totalBytes)
    return `[${'#'.repeat(share * BAR_COLUMNS).padEnd(BAR_COLUMNS)}] ${Math.floor(share * 100)}% `
  }
}
