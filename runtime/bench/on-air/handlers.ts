// The control methods of the air.

import type { Handlers } from '../../protocol/calls.ts'
import type { Simulator } from '../simulator.ts'
import type { Transmission, Transmitter } from './transmitter.ts'

/** @internal */
export interface AirMethods {
  /** Gives its index. */
  addMultiplex(params: { path: string }): number
  /** `index` is the multiplex's place in the broadcast. */
  transmit(params: Transmission & { index: number }): null
}

/** @internal */
export function airHandlers({ tv }: Simulator): Handlers<AirMethods> {
  const transmitters = new Map<number, Transmitter>()
  return {
    async addMultiplex({ path }) {
      await tv.api.call('setup.await', {})
      const tuning = await tv.addCapture(path)
      await tv.api.call('scan.tunings', { tunings: [tuning] })
      return tv.broadcast.multiplexes.findLastIndex(({ frequencyHz }) => frequencyHz === tuning.frequencyHz)
    },
    async transmit({ index, ...transmission }) {
      const { Transmitter } = await import('./transmitter.ts')
      const source = tv.broadcast.multiplexes[index]
      if (!source) throw new RangeError(`The air has no multiplex ${index}`)
      const transmitter = transmitters.get(index) ?? new Transmitter(tv, source)
      transmitters.set(index, transmitter)
      await transmitter.send(transmission)
    },
  }
}
