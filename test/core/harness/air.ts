// What is on the air, in the terms in which the parser describes it.

import { Emitter } from '../../../runtime/protocol/calls.ts'
import type { Multiplex, Service } from '../../../runtime/protocol/multiplex.ts'
import type { Track } from '../../../runtime/protocol/tables.ts'

export const video = (pid: number, codec = 'h264'): Track => ({ pid, kind: 'video', streamType: 0x1b, codec })
export const audio = (pid: number): Track => ({ pid, kind: 'audio', streamType: 0x03, codec: 'mp2' })

/** Unless given tracks, service 3 has its picture on PID 301 and its sound on PID 302. */
export function service(
  serviceId: number,
  name: string,
  fields: Partial<Service> & { tracks?: Track[] } = {},
): Service {
  const { tracks = [video(serviceId * 100 + 1), audio(serviceId * 100 + 2)], ...rest } = fields
  return { serviceId, name, usesCa: false, programme: { pcrPid: serviceId * 100, caSystemIds: [], tracks }, ...rest }
}

export function multiplex(transportStreamId: number, services: Service[], fields: Partial<Multiplex> = {}): Multiplex {
  return {
    standard: 'dvb',
    originalNetworkId: 9,
    transportStreamId,
    services,
    scrambledPids: [],
    awaited: [],
    ...fields,
  }
}

/** Multiplexes by their frequency in MHz. */
export class Air extends Emitter<{ changed: number }> {
  /** Another id tells the core that its channel list is from somewhere else. */
  id = 'home'
  readonly #transmissions = new Map<number, { multiplex: Multiplex; quality: number }>()

  constructor(multiplexes: Record<number, Multiplex> = {}) {
    super()
    for (const [megahertz, multiplex] of Object.entries(multiplexes)) this.transmit(Number(megahertz), multiplex)
  }

  at(megahertz: number) {
    return this.#transmissions.get(megahertz)
  }

  transmit(megahertz: number, multiplex: Multiplex, quality = 80): void {
    this.#transmissions.set(megahertz, { multiplex, quality })
    this.emit('changed', megahertz)
  }

  silence(megahertz: number): void {
    this.#transmissions.delete(megahertz)
    this.emit('changed', megahertz)
  }
}

/** Three channels on two frequencies, for tests that need no particular ones. */
export function ordinaryAir(): Air {
  return new Air({
    474: multiplex(1, [service(1, 'One', { number: '1' }), service(2, 'Two', { number: '2' })]),
    490: multiplex(2, [service(3, 'Three', { number: '3' })]),
  })
}
