import { MAX_FILTER_BYTES, MAX_SECTION_FILTERS, type CueSelection, type CuesHostEvents } from '../../protocol/cues.ts'
import type { ParserEvent } from '../../protocol/tables.ts'
import { Parser } from '../parser/parser.ts'

/** For each filter. The parser adds 1 KiB to the size of every section. */
const SECTION_BYTES_PER_SECOND = 65_536
const CUES_PER_SECOND = 100
const PATTERN_BYTES = 1 + MAX_FILTER_BYTES
/** Null packets. The parser reads nothing until six have shown it their size, and cues may come minutes apart. */
const LEAD_IN = Buffer.concat(
  Array<Buffer>(6).fill(Buffer.alloc(188, 0xff).fill(Buffer.of(0x47, 0x1f, 0xff, 0x10), 0, 4)),
)

type Received = CuesHostEvents['cues.received']['events']

interface FilterExports {
  readOnlyCues(): void
  filterPattern(slot: number): number
  setFilter(slot: number, id: number, pid: number, passesRepeats: boolean): void
  clearFilter(slot: number): void
  allowSections(bytes: number): void
}

/** Picks cues and filtered sections out of packets, no faster than the core and an app can take them. */
export class CueReader {
  readonly #parser = new Parser((events) => this.#pick(events))
  readonly #wasm = this.#parser.exportsAs<FilterExports>()
  #cuePids: number[] = []
  #cueAllowance = 0
  #lastMs = -Infinity

  constructor(private readonly take: (events: Received) => void) {
    this.#wasm.readOnlyCues()
    this.#parser.push(LEAD_IN)
  }

  select({ cuePids, filters }: Omit<CueSelection, 'route'>): void {
    this.#cuePids = cuePids
    for (let slot = 0; slot < MAX_SECTION_FILTERS; slot++) this.#wasm.clearFilter(slot)
    for (const [slot, filter] of filters.slice(0, MAX_SECTION_FILTERS).entries()) {
      const { id, pid, tableId, tableIdMask = 0xff, match = [], mask = [], repeats = false } = filter
      const pattern = this.#parser.bytes.subarray(this.#wasm.filterPattern(slot)).subarray(0, 2 * PATTERN_BYTES)
      pattern.fill(0).set([tableId, ...match])
      pattern.set([tableIdMask, ...match.map((_, at) => mask[at] ?? 0xff)], PATTERN_BYTES)
      this.#wasm.setFilter(slot, id, pid, repeats)
    }
  }

  push(block: Uint8Array, nowMs: number): void {
    const seconds = Math.min(1, (nowMs - this.#lastMs) / 1000)
    this.#lastMs = nowMs
    this.#wasm.allowSections(Math.round(seconds * SECTION_BYTES_PER_SECOND))
    this.#cueAllowance = Math.min(CUES_PER_SECOND, this.#cueAllowance + seconds * CUES_PER_SECOND)
    this.#parser.push(block)
  }

  close(): void {
    this.#parser.close()
  }

  #pick(events: ParserEvent[]): void {
    const picked: Received = []
    for (const event of events) {
      if (event.type === 'section') picked.push(event)
      if (event.type !== 'cue' && event.type !== 'streamEvents') continue
      if (!this.#cuePids.includes(event.pid) || this.#cueAllowance < 1) continue
      this.#cueAllowance--
      picked.push(event)
    }
    if (picked.length) this.take(picked)
  }
}
