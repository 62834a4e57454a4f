import { readFileSync } from 'node:fs'
import type { ParserEvent } from '../../protocol/tables.ts'
import { projectPath } from '../paths.ts'
import { AtscGuide } from './atsc-guide.ts'

/** As in asconfig.json. */
const MEMORY_PAGES = 768
const PAGE_BYTES = 65_536
const ZERO_PAGE = Buffer.alloc(PAGE_BYTES)

interface Exports {
  zeroedBytes(): number
  assemblePes(pid: number): number
  inputAddress(): number
  inputCapacity(): number
  verifyRepeats(): void
  push(size: number): void
  end(): void
  report(): void
}

let compiled: WebAssembly.Module | undefined
/** Memories are used again, since the collector frees them late and a viewer may zap for hours. */
const spareMemories: WebAssembly.Memory[] = []

/** Wipes only the pages that were written, so that the others stay unmapped. */
function wipe(bytes: Buffer): void {
  for (let at = 0; at < bytes.length; at += PAGE_BYTES) {
    const page = bytes.subarray(at, at + PAGE_BYTES)
    if (!page.equals(ZERO_PAGE)) page.fill(0)
  }
}

/** One instance of the Wasm parser, for one stream. */
export class Parser {
  readonly #memory = spareMemories.pop() ?? new WebAssembly.Memory({ initial: MEMORY_PAGES, maximum: MEMORY_PAGES })
  /** All of the parser's memory. */
  readonly bytes = Buffer.from(this.#memory.buffer)
  /** Where to put bytes for `pushInput`, which saves a copy. */
  readonly input: Buffer
  readonly #wasm: Exports

  /** `verifyRepeats` also checks the CRC of sections that have been seen before, to count their damage. */
  constructor(take: (events: ParserEvent[]) => void, { verifyRepeats = false } = {}) {
    compiled ??= new WebAssembly.Module(readFileSync(projectPath('dist/parser.wasm')))
    const atsc = new AtscGuide()
    const events = (start: number, size: number): void =>
      take(atsc.translate(JSON.parse(`[${this.bytes.toString('latin1', start, start + size)}]`) as ParserEvent[]))
    this.#wasm = new WebAssembly.Instance(compiled, { env: { memory: this.#memory }, host: { events } })
      .exports as unknown as Exports
    this.input = this.bytes.subarray(this.#wasm.inputAddress()).subarray(0, this.#wasm.inputCapacity())
    if (verifyRepeats) this.#wasm.verifyRepeats()
  }

  /** For the functions that a family of readers exports from its options.ts. */
  exportsAs<Family>(): Family {
    return this.#wasm as Family
  }

  /** Has the PID's PES packets put together and read. False if too many PIDs are chosen. */
  assemblePes(pid: number): boolean {
    return this.#wasm.assemblePes(pid) !== 0
  }

  pushInput(size: number): void {
    this.#wasm.push(size)
  }

  push(block: Uint8Array): void {
    const { input } = this
    for (let at = 0; at < block.length; at += input.length) {
      const part = block.length <= input.length ? block : block.subarray(at, at + input.length)
      input.set(part)
      this.#wasm.push(part.length)
    }
  }

  end(): void {
    this.#wasm.end()
  }

  /** Emits the statistics. */
  report(): void {
    this.#wasm.report()
  }

  /** Call it once, and nothing after it. */
  close(): void {
    wipe(this.bytes.subarray(0, Math.ceil(this.#wasm.zeroedBytes() / PAGE_BYTES) * PAGE_BYTES))
    spareMemories.push(this.#memory)
  }
}
