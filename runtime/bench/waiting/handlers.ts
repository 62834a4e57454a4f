// The TV's end of the assertions.

import type { Drivers } from '../../host/drivers/supervisor.ts'
import type { Handlers } from '../../protocol/calls.ts'
import type { NoParams } from '../../protocol/drivers.ts'
import type { Simulator } from '../simulator.ts'

/** A fifth of a second, of two channels at 48 kHz. */
const WINDOW_SAMPLES = 19_200
const FULL_SCALE = 32_768

/** @internal */
export interface WaitingMethods {
  /** The root mean square of the next moment's sound, from 0 to 1. */
  soundAmplitude(params: NoParams): number
  recentLog(params: NoParams): string[]
  flightRecord(params: NoParams): Uint8Array
}

function soundAmplitude(drivers: Drivers): Promise<number> {
  const link = drivers.connect()
  let [count, energy] = [0, 0]
  return new Promise<number>((resolve, reject) => {
    link.on('monitor.sound', ({ pcm }) => {
      const samples = new DataView(pcm.buffer, pcm.byteOffset, pcm.byteLength)
      for (let at = 0; at + 1 < pcm.length; at += 2, count++) energy += samples.getInt16(at, true) ** 2
      if (count >= WINDOW_SAMPLES) resolve(Math.sqrt(energy / count) / FULL_SCALE)
    })
    link.on('closed', () => reject(new Error('The drivers have gone')))
    link.call('monitor.start', {}).catch(reject)
  }).finally(() => link.close())
}

/** @internal */
export function waitingHandlers({ tv }: Simulator): Handlers<WaitingMethods> {
  return {
    soundAmplitude: () => soundAmplitude(tv.drivers),
    recentLog: () => tv.logbook.recent.map(({ time, level, source, text }) => `${time} ${level} ${source}: ${text}`),
    flightRecord: () => tv.flightRecord(),
  }
}
