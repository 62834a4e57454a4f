import type { Handlers } from '../../../runtime/protocol/calls.ts'
import type { HostMethods } from '../../../runtime/protocol/core.ts'
import type { Programme } from '../../../runtime/protocol/multiplex.ts'
import type { DiskFault, Extent, Tape } from '../../../runtime/protocol/tapes.ts'
import { audio, video } from './air.ts'
import type { Tell } from './fake-host.ts'
import type { FakeStore } from './fake-store.ts'
import type { VirtualTime } from './virtual-time.ts'

export const BYTES_PER_MS = 500

/** What is on disk: each stretch that was written, by the system's clock. */
export interface Written {
  stretches: { serviceId: number; fromMs: number; toMs: number }[]
  programme: Programme
}

const keyOf = ({ kind, id }: Tape) => `${kind} ${id}`

/** Tapes that grow with time. */
export class FakeTapes {
  /** How much a buffer holds. */
  bufferMs = 3_600_000
  /** How often growth is told. Days pass quickly with a long one. */
  reportEveryMs = 1000
  /** What stops each tape that is being written. */
  readonly #writing = new Map<string, () => void>()

  constructor(
    private readonly store: FakeStore,
    private readonly time: VirtualTime,
    private readonly tell: Tell,
  ) {}

  readonly handlers = {
    'tape.start': ({ tape, serviceId, keep }) => {
      this.#halt(tape)
      const nowMs = this.time.wallMs
      const keptMs = keep ? this.extentOf({ kind: 'buffer', id: keep.buffer }).toMs - keep.fromMs : 0
      const stretches = [...this.stretchesOf(tape), { serviceId, fromMs: nowMs - keptMs, toMs: nowMs }]
      const pcrPid = serviceId * 100
      const programme = { pcrPid, caSystemIds: [], tracks: [video(pcrPid + 1), audio(pcrPid + 2)] }
      this.store.tapes.set(keyOf(tape), { stretches, programme })
      this.#grow(tape)
    },
    'tape.update': () => {},
    'tape.stop': ({ tape }) => {
      this.#halt(tape)
      const extent = this.extentOf(tape)
      if (tape.kind === 'buffer') this.store.tapes.delete(keyOf(tape))
      return extent
    },
  } satisfies Partial<Handlers<HostMethods>>

  /** Like `['buffer 1', 'recording 2']`. */
  get writing(): string[] {
    return [...this.#writing.keys()].sort()
  }

  find(tape: Tape): Written | undefined {
    const written = this.store.tapes.get(keyOf(tape))
    const last = written?.stretches.at(-1)
    if (last && this.#writing.has(keyOf(tape))) last.toMs = this.time.wallMs
    return written
  }

  stretchesOf(tape: Tape): Written['stretches'] {
    return this.find(tape)?.stretches ?? []
  }

  extentOf(tape: Tape): Extent {
    const toMs = this.stretchesOf(tape).reduce((sum, stretch) => sum + stretch.toMs - stretch.fromMs, 0)
    const fromMs = tape.kind === 'buffer' ? Math.max(0, toMs - this.bufferMs) : 0
    return { fromMs, toMs, sizeBytes: (toMs - fromMs) * BYTES_PER_MS }
  }

  fail(tape: Tape, fault: DiskFault): void {
    this.#halt(tape)
    this.tell('tape.failed', { tape, fault, extent: this.extentOf(tape) })
  }

  /** As in new drivers, which write nothing. */
  reset(): void {
    for (const stop of [...this.#writing.values()]) stop()
  }

  #halt(tape: Tape): void {
    this.#writing.get(keyOf(tape))?.()
  }

  #grow(tape: Tape): void {
    const cancel = this.time.after(this.reportEveryMs, () => {
      this.tell('tape.grew', { tape, extent: this.extentOf(tape) })
      this.#grow(tape)
    })
    this.#writing.set(keyOf(tape), () => {
      cancel()
      this.find(tape)
      this.#writing.delete(keyOf(tape))
    })
  }
}
