import type { Handlers, ParamsOf } from '../../protocol/calls.ts'
import type { Tape, TapeServices } from '../../protocol/tapes.ts'
import type { Tapes } from '../tapes/tapes.ts'

type Start = ParamsOf<TapeServices['tape.start']>

function sourceOf({ tuner, transportStreamId, serviceId }: Start): string {
  return [tuner, transportStreamId, serviceId].join()
}

/** Follows the recordings from tuners, so that a new core which starts the same one takes it over without a gap. */
export class KeptRecordings {
  /** By the recording's id. */
  readonly #started = new Map<number, { start: Start; isKept: boolean }>()

  readonly services: Handlers<Pick<TapeServices, 'tape.start' | 'tape.stop'>> = {
    'tape.start': (start) => {
      const { tape, pmtPid } = start
      if (tape.kind !== 'recording') return this.tapes.services['tape.start'](start)
      const isSame = this.kept.some((other) => other.tape.id === tape.id && sourceOf(other) === sourceOf(start))
      this.#started.set(tape.id, { start, isKept: false })
      return isSame ? this.tapes.services['tape.update']({ tape, pmtPid }) : this.tapes.services['tape.start'](start)
    },
    'tape.stop': ({ tape }) => {
      if (tape.kind === 'recording') this.#started.delete(tape.id)
      return this.tapes.services['tape.stop']({ tape })
    },
  }

  constructor(private readonly tapes: Tapes) {}

  /** Those that are being written with no owner. */
  get kept(): Start[] {
    const isWritten = ({ id }: Tape): boolean => this.tapes.recordingsUnderWay.some((tape) => tape.id === id)
    return [...this.#started.values()].flatMap(({ start, isKept }) => (isKept && isWritten(start.tape) ? start : []))
  }

  keep(): void {
    for (const recording of this.#started.values()) recording.isKept = true
  }

  /** Closes those of them that have not been taken over. */
  drop(isMeant: (start: Start) => boolean): void {
    for (const { start, isKept } of this.#started.values())
      if (isKept && isMeant(start)) void Promise.allSettled([this.services['tape.stop'](start)])
  }
}
