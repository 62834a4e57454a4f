// Tapes on a daemon of their own, and what a stream must hold to be sound.

import { mkdtempSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Drivers } from '../../../runtime/host/drivers/supervisor.ts'
import { Tapes } from '../../../runtime/host/tapes/tapes.ts'
import type { DiskFault, Tape } from '../../../runtime/protocol/tapes.ts'
import { counterOf, pidOf, splitPackets } from '../../drivers/packets.ts'
import { BOARD } from '../../drivers/rig.ts'
import { scratchFolder } from '../../fixtures/scratch.ts'
import { until } from '../../fixtures/until.ts'

const TUNING = { deliverySystem: 'dvb-t', frequencyHz: 474_000_000 } as const
/** The drivers read the tracks from the PMT. */
const scratch = scratchFolder()

export async function startDeck(source: string, bufferBytes = 1 << 26) {
  const folder = mkdtempSync(join(scratch, 'deck-'))
  const drivers = new Drivers({
    board: BOARD,
    log: () => {},
    async prepare(link) {
      await link.call('air.add', { ...TUNING, path: source })
      await link.call('tuner.tune', { ...TUNING, tuner: 0 })
    },
  })
  await drivers.start()
  const pathOf = ({ kind, id }: Tape) => join(folder, `${kind}-${id}.ts`)
  const places = { pathOf, reserveBytes: 0, bufferBytes }
  const tapes = new Tapes({ drivers, places })
  const lengths = new Map<string, number>()
  const faults = new Map<string, DiskFault>()
  tapes.on('tape.failed', ({ tape, fault }) => faults.set(pathOf(tape), fault))
  tapes.on('tape.grew', ({ tape, extent }) => lengths.set(pathOf(tape), extent.toMs))
  return {
    drivers,
    places,
    tapes,
    start: (tape: Tape, serviceId: number, pmtPid: number, keep?: { buffer: number; fromMs: number }) =>
      tapes.services['tape.start']({ tape, tuner: 0, transportStreamId: 7, serviceId, pmtPid, keep }),
    stop: async (tape: Tape) => tapes.services['tape.stop']({ tape }),
    reaches: (tape: Tape, ms: number) => until(`${ms} ms are taped`, () => (lengths.get(pathOf(tape)) ?? -1) >= ms),
    faultOf: (tape: Tape) => until('the tape fails', () => faults.get(pathOf(tape))),
    packetsOf: (tape: Tape) => splitPackets(readFileSync(pathOf(tape))),
  }
}

export const isMarked = (packet: Buffer) => Boolean(packet[3]! & 0x20 && packet[4] && packet[5]! & 0x80)

/** The places where a PID's counter jumps or repeats unannounced (ISO/IEC 13818-1 §2.4.3.3). */
export function continuityErrors(packets: Buffer[]): number[] {
  const counters = new Map<number, number>()
  return packets.flatMap((packet, place) => {
    const last = counters.get(pidOf(packet))
    counters.set(pidOf(packet), counterOf(packet))
    const step = (packet[3]! >> 4) & 1
    return last === undefined || isMarked(packet) || counterOf(packet) === (last + step) % 16 ? [] : [place]
  })
}
