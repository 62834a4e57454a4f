import { Emitter } from '../../protocol/calls.ts'
import type { Rating, Triplet } from '../../protocol/tables.ts'
import type { Basis } from '../basis.ts'

/** Above any real count of services; a stream that invents them cannot fill the memory. */
const MAX_SERVICES = 4096

type ServiceIds = Pick<Triplet, 'transportStreamId' | 'serviceId'>

/** Without the network, which is unknown where there is no SDT. */
const keyOf = ({ transportStreamId, serviceId }: ServiceIds): string => `${transportStreamId}.${serviceId}`

/**
 * The ratings that each multiplex being received signals as present. The guide will not do: it also believes
 * other multiplexes, and what it heard a while ago.
 */
export class PresentEvents extends Emitter<{ heard: number }> {
  readonly #byRoute = new Map<number, Map<string, Rating[] | null>>()

  constructor({ port, arbiter }: Pick<Basis, 'port' | 'arbiter'>) {
    super()
    port.on('parser.presentFollowing', ({ route, service, slot, event }) => {
      if (slot !== 'now') return
      if (!this.#byRoute.has(route))
        for (const other of this.#byRoute.keys()) if (!arbiter.isReceiving(other)) this.#byRoute.delete(other)
      const services = this.#byRoute.get(route) ?? new Map<string, Rating[] | null>()
      if (services.size >= MAX_SERVICES) services.clear()
      this.#byRoute.set(route, services.set(keyOf(service), event && (event.ratings ?? [])))
      this.emit('heard', route)
    })
  }

  /** Null where the broadcaster says that there is no present event, and undefined where it has said nothing. */
  ratingsOf(route: number | undefined, service: ServiceIds): Rating[] | null | undefined {
    return route === undefined ? undefined : this.#byRoute.get(route)?.get(keyOf(service))
  }
}
