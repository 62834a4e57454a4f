import { fingerprint, type Broadcast } from '../../host/air/broadcast.ts'
import { MULTIPLEXES, multiplexPath } from './line-up.ts'
import { transmit } from './transmitter.ts'

export function demoBroadcast(): Broadcast {
  let refresh: (() => void) | undefined
  return {
    id: `demo-${fingerprint(MULTIPLEXES)}`,
    multiplexes: MULTIPLEXES.map((multiplex) => ({
      deliverySystem: 'dvb-t',
      frequencyHz: multiplex.frequencyHz,
      path: multiplexPath(multiplex),
    })),
    transmit: (link) => Promise.resolve(void (refresh = transmit(link))),
    refresh: () => refresh?.(),
  }
}
