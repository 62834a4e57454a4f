import { constants, deflate, deflateSync, inflateSync } from 'node:zlib'
import type { Snapshot } from '../realms/snapshot.ts'
import { BOOT_LINE, GAP_LINE, snapshotLine, type SnapshotLayout } from './format.ts'

const BATCH_CHARS = 64 << 10
const LEG_CHARS = 2 << 20
/** A snapshot waits until no key has come for this long, or else until the leg is twice its length. */
const QUIET_MS = 1000
const QUICKLY = { level: constants.Z_BEST_SPEED }

/** Bytes that are deflated on another thread, and can be had either way at any time. */
class Packed {
  #isDeflated = false

  constructor(private bytes: Buffer) {
    deflate(bytes, QUICKLY, (error, deflated) => {
      if (error) return
      // A small result is a view of a larger buffer, which it would keep.
      this.bytes = Buffer.from(new Uint8Array(deflated).buffer)
      this.#isDeflated = true
    })
  }

  get plain(): Buffer {
    return this.#isDeflated ? inflateSync(this.bytes) : this.bytes
  }

  get deflated(): Buffer {
    return this.#isDeflated ? this.bytes : deflateSync(this.bytes, QUICKLY)
  }
}

interface Leg {
  start: 'boot' | 'gap' | { layout: SnapshotLayout; pages: Packed }
  batches: Packed[]
  batch: string
  chars: number
}

/** Keeps the core's recent past in memory: the leg under way and the one before, each with the state it began in. */
export class FlightRecorder {
  #legs: Leg[] = []
  #lastKeyMs = -Infinity
  #isSnapshotDue = false

  constructor(
    /** Called between the core's turns. Undefined if the core cannot be copied. */
    private readonly takeSnapshot: () => Snapshot | undefined,
    private readonly legChars = LEG_CHARS,
  ) {}

  noteBoot(): void {
    this.#begin('boot')
  }

  noteKey(): void {
    this.#lastKeyMs = performance.now()
  }

  /** Takes whole lines. */
  add(text: string): void {
    const leg = this.#legs.at(-1)
    if (!leg) return
    leg.batch += text
    leg.chars += text.length
    if (leg.batch.length >= BATCH_CHARS) {
      leg.batches.push(new Packed(Buffer.from(leg.batch)))
      leg.batch = ''
    }
    if (leg.chars < this.legChars || this.#isSnapshotDue) return
    this.#isSnapshotDue = true
    setImmediate(() => this.#turnOver(leg))
  }

  /** In whole lines, from the oldest start that it has. */
  *texts(): Generator<string> {
    let isFollowing = false
    for (const { start, batches, batch } of this.#legs) {
      if (start === 'boot') yield `${BOOT_LINE}\n`
      else if (!isFollowing) yield `${start === 'gap' ? GAP_LINE : snapshotLine(start.layout, start.pages.deflated)}\n`
      isFollowing ||= start !== 'gap'
      for (const packed of batches) yield packed.plain.toString()
      yield batch
    }
  }

  #turnOver(leg: Leg): void {
    this.#isSnapshotDue = false
    const isBusy = performance.now() - this.#lastKeyMs < QUIET_MS && leg.chars < 2 * this.legChars
    if (isBusy || leg !== this.#legs.at(-1)) return
    const snapshot = this.takeSnapshot()
    if (!snapshot) return this.#begin('gap')
    const { key, memoryBytes, offsets, contents } = snapshot
    this.#begin({ layout: { key, memoryBytes, offsets }, pages: new Packed(contents) })
  }

  #begin(start: Leg['start']): void {
    this.#legs = [...this.#legs.slice(-1), { start, batches: [], batch: '', chars: 0 }]
  }
}
