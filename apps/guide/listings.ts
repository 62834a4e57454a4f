import { cellsOf, type Cell, type Timed } from './cells.ts'
import { SPAN_MS } from './timeline.ts'

/** Some ten pages. */
const MAX_ROWS = 64

interface Row<Program> {
  fromMs: number
  toMs: number
  cells: Cell<Program>[]
  isStale: boolean
}

type Fetch<Channel, Program> = (
  channels: Channel[],
  span: { startTime: number; endTime: number },
) => Promise<Program[][]>

/** The programmes in and next to the view. One request runs at a time, so a held key builds no queue. */
export class Listings<Channel, Program extends Timed> {
  /** Why the last request failed. */
  error: Error | null = null
  /** The one fetched longest ago comes first. */
  readonly #rows = new Map<Channel, Row<Program>>()
  #wanted: { channels: Channel[]; startMs: number } | null = null
  #isFetching = false

  constructor(
    private readonly fetch: Fetch<Channel, Program>,
    private readonly onChanged: () => void,
  ) {}

  /** Undefined until the view that begins at `startMs` has been fetched. */
  cells(channel: Channel, startMs: number): Cell<Program>[] | undefined {
    const row = this.#rows.get(channel)
    return row && row.fromMs <= startMs && row.toMs >= startMs + SPAN_MS ? row.cells : undefined
  }

  want(channels: Channel[], startMs: number): void {
    this.#wanted = { channels, startMs }
    if (!this.#isFetching) void this.#fetchWanted()
  }

  /** Rows are still shown while they are fetched again. */
  expire(): void {
    for (const row of this.#rows.values()) row.isStale = true
  }

  /** A row is fetched again one scroll before it runs out. */
  #lacks(channel: Channel, startMs: number): boolean {
    const row = this.#rows.get(channel)
    return !row || row.isStale || row.fromMs > startMs - SPAN_MS / 2 || row.toMs < startMs + 1.5 * SPAN_MS
  }

  async #fetchWanted(): Promise<void> {
    this.#isFetching = true
    while (this.#wanted) {
      const { channels, startMs } = this.#wanted
      this.#wanted = null
      const lacking = channels.filter((channel) => this.#lacks(channel, startMs))
      if (lacking.length) await this.#load(lacking, startMs - SPAN_MS / 2, startMs + 2 * SPAN_MS)
    }
    this.#isFetching = false
  }

  async #load(channels: Channel[], fromMs: number, toMs: number): Promise<void> {
    try {
      const rows = await this.fetch(channels, { startTime: fromMs, endTime: toMs })
      channels.forEach((channel, index) => {
        this.#rows.delete(channel)
        this.#rows.set(channel, { fromMs, toMs, cells: cellsOf(rows[index] ?? []), isStale: false })
      })
      for (const channel of [...this.#rows.keys()].slice(0, -MAX_ROWS)) this.#rows.delete(channel)
      this.error = null
    } catch (error) {
      this.error = error as Error
    }
    this.onChanged()
  }
}
