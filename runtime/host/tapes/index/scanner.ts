import { Parser } from '../../parser/parser.ts'

/** What can tell a tape's time, the best first. */
export const SOURCE = { video: 0, audio: 1, pcr: 2 }

/** The latest PMT at a place on the tape. */
export interface Tables {
  serviceId: number
  pmtPid: number
  tablesOffset: number
  pmtCrc: number
}

/** A picture, a sound packet or a PCR. Timestamps are the stream's 33 bits, in 90 kHz ticks. */
export interface Unit extends Tables {
  source: number
  offset: number
  bytes: number
  pts: number
  dts: number
  isKey: boolean
  /** Whether the PMT lists any. */
  hasVideo: boolean
}

interface Exports {
  startTape(serviceId: number, pmtPid: number): void
  scanTape(offset: number, size: number): number
  tapeStateAddress(): number
  tapeStateBytes(): number
  tapeUnitsAddress(): number
  tapeUnitCount(): number
}

/** As in assembly/tape/units.ts. */
const UNIT_BYTES = 11 * 8

function unitAt(bytes: Buffer, at: number): Unit {
  const field = (index: number): number => bytes.readDoubleLE(at + index * 8)
  return {
    source: field(0),
    offset: field(1),
    bytes: field(2),
    pts: field(3),
    dts: field(4),
    isKey: field(5) !== 0,
    hasVideo: field(6) !== 0,
    serviceId: field(7),
    pmtPid: field(8),
    tablesOffset: field(9),
    pmtCrc: field(10),
  }
}

let shared: Parser | undefined

/** Finds the units of one tape. All scanners take turns in one Wasm instance, so each costs only its few kB of state. */
export class Scanner {
  readonly #parser = (shared ??= new Parser(() => undefined))
  readonly #wasm = this.#parser.exportsAs<Exports>()
  readonly #place = this.#parser.bytes.subarray(this.#wasm.tapeStateAddress()).subarray(0, this.#wasm.tapeStateBytes())
  readonly #state: Buffer

  /** Without `tables` it waits for a PAT. */
  constructor(tables?: Tables) {
    this.#wasm.startTape(tables?.serviceId ?? 0, tables?.pmtPid ?? 0)
    this.#state = Buffer.from(this.#place)
  }

  /** The bytes after `usedBytes` must be offered again. */
  scan(block: Buffer, offset: number): { units: Unit[]; usedBytes: number } {
    const wasm = this.#wasm
    this.#state.copy(this.#place)
    const usedBytes = wasm.scanTape(offset, block.copy(this.#parser.input))
    this.#place.copy(this.#state)
    const start = wasm.tapeUnitsAddress()
    const units = Array.from({ length: wasm.tapeUnitCount() }, (_, index) =>
      unitAt(this.#parser.bytes, start + index * UNIT_BYTES),
    )
    return { units, usedBytes }
  }
}
