// A stream's errors in the terms of TR 101 290 §5.2.1 and §5.2.2.

import type { ParserEvent } from '../../protocol/tables.ts'
import type { PidTiming, StreamClock } from '../../protocol/transport.ts'
import type { Parser } from './parser.ts'
import type { Contents } from './report.ts'

const PAT_PID = 0
const CAT_PID = 1

/** By the indicator's name; null where the stream gives no means to measure it. */
export type Indicators = Record<string, number | null>

export interface Health {
  /** By the PCRs; absent without them. */
  durationMs?: number
  tr101290: { priority1: Indicators; priority2: Indicators }
}

function sum(pids: Iterable<number>, countOf: (pid: number) => number): number {
  return [...new Set(pids)].reduce((total, pid) => total + countOf(pid), 0)
}

export class HealthMonitor {
  readonly #timings = new Map<number, PidTiming>()
  #clock: StreamClock | undefined
  #hasCat = false

  configure(parser: Parser): void {
    parser.exportsAs<{ monitor(): void }>().monitor()
  }

  take(event: ParserEvent): void {
    if (event.type === 'pidTiming') this.#timings.set(event.pid, event)
    else if (event.type === 'streamClock' && event.durationMs) this.#clock = event
    else if (event.type === 'cat') this.#hasCat = true
  }

  build({ errors, pids, services }: Pick<Contents, 'errors' | 'pids' | 'services'>): Health {
    const scrambled = new Map(pids.map(({ pid, scrambledPackets }) => [pid, scrambledPackets]))
    const pmtPids = services.flatMap(({ pmtPid }) => pmtPid ?? [])
    const playedPids = services
      .flatMap(({ tracks }) => tracks)
      .flatMap(({ pid, kind }) => (kind === 'video' || kind === 'audio' ? pid : []))
    const timed = (among: Iterable<number>, what: Exclude<keyof PidTiming, 'type' | 'pid'>): number | null =>
      this.#clock ? sum(among, (pid) => this.#timings.get(pid)?.[what] ?? 0) : null
    const gaps = (pid: number, what: 'packetGaps' | 'tableGaps'): number =>
      (this.#timings.get(pid) ?? this.#clock)?.[what] ?? 0
    const foreign = (pid: number): number => this.#timings.get(pid)?.foreignSections ?? 0
    // Without a clock, finding nothing does not show that the table came in time.
    const tableErrors = (among: number[]): number | null =>
      sum(among, (pid) => gaps(pid, 'tableGaps') + foreign(pid) + (scrambled.get(pid) ?? 0)) || (this.#clock ? 0 : null)
    const lacksCat = !this.#hasCat && pids.some(({ scrambledPackets }) => scrambledPackets)
    const everyPid = [...this.#timings.keys()]
    return {
      durationMs: this.#clock?.durationMs,
      tr101290: {
        priority1: {
          TS_sync_loss: errors.syncLosses ?? 0,
          Sync_byte_error: errors.syncByteErrors ?? 0,
          PAT_error: tableErrors([PAT_PID]),
          Continuity_count_error: errors.continuityErrors ?? 0,
          PMT_error: tableErrors(pmtPids),
          PID_error: this.#clock ? sum(playedPids, (pid) => gaps(pid, 'packetGaps')) : null,
        },
        priority2: {
          Transport_error: errors.transportErrors ?? 0,
          CRC_error: errors.crcErrors ?? 0,
          PCR_repetition_error: timed(everyPid, 'pcrGaps'),
          PCR_discontinuity_indicator_error: timed(everyPid, 'pcrJumps'),
          // Half a microsecond can be judged only against arrival times, which a file has lost.
          PCR_accuracy_error: null,
          PTS_error: timed(playedPids, 'ptsGaps'),
          CAT_error: foreign(CAT_PID) + Number(lacksCat),
        },
      },
    }
  }
}
