import type { Socket } from 'node:net'
import { Emitter } from '../../protocol/calls.ts'
import type { HostEvents } from '../../protocol/core.ts'
import { ALL_PIDS } from '../../protocol/drivers.ts'
import type { Eit, ParserEvent } from '../../protocol/tables.ts'
import { readRoute } from '../drivers/link.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import { listable } from '../guide/listable.ts'
import type { GuideStore } from '../store/guide-store.ts'
import { skippedMs } from '../system-clock.ts'
import { ApplicationTables } from './application-tables.ts'
import { MultiplexTables } from './multiplex-tables.ts'
import { Parser } from './parser.ts'

export const PARSER_EVENTS = [
  'parser.alert',
  'parser.applications',
  'parser.multiplex',
  'parser.presentFollowing',
  'parser.time',
] as const

/** What a tuner's parser has counted. */
export interface Reception {
  packets: number
  /** By reason, such as `continuityErrors`, `transportErrors` and `crcErrors`. */
  errors: Record<string, number>
  pids: { pid: number; packets: number }[]
}

function receptionIn(events: ParserEvent[]): Reception {
  const { packets = 0, errors = {} } = events.find((event) => event.type === 'statistics') ?? {}
  const pids = events.filter((event) => event.type === 'pidStatistics').map(({ pid, packets }) => ({ pid, packets }))
  return { packets, errors, pids }
}

/** A parser on each multiplex being received. The core hears of changes; guide rows go straight to storage. */
export class LiveParsers extends Emitter<Pick<HostEvents, (typeof PARSER_EVENTS)[number]>> {
  readonly #sockets = new Map<number, Socket | undefined>()
  /** By tuner. */
  readonly #counters = new Map<number, () => Reception>()

  constructor(
    private readonly drivers: Drivers,
    private readonly guide: GuideStore,
  ) {
    super()
  }

  async start(route: number, tuner: number): Promise<void> {
    this.#sockets.set(route, undefined)
    await this.drivers.call('demux.open', { route, tuner, pids: [ALL_PIDS], sink: 'host' })
    if (!this.#sockets.has(route)) return
    const listen = this.#listener(route)
    let counted: ParserEvent[] | undefined
    const parser = new Parser((events) => (counted ? counted.push(...events) : listen(events)))
    const count = (): Reception => {
      const events: ParserEvent[] = (counted = [])
      parser.report()
      counted = undefined
      return receptionIn(events)
    }
    this.#counters.set(tuner, count)
    const socket = readRoute(this.drivers.address, route, (block) => parser.push(block))
    this.#sockets.set(route, socket)
    socket.on('close', () => {
      if (this.#sockets.get(route) === socket) this.#sockets.delete(route)
      if (this.#counters.get(tuner) === count) this.#counters.delete(tuner)
      parser.close()
    })
  }

  receptionOf(tuner: number): Reception {
    return this.#counters.get(tuner)?.() ?? receptionIn([])
  }

  async stop(route: number): Promise<void> {
    this.#sockets.get(route)?.destroy()
    if (this.#sockets.delete(route)) await this.drivers.call('demux.close', { route })
  }

  async stopAll(): Promise<void> {
    await Promise.allSettled([...this.#sockets.keys()].map((route) => this.stop(route)))
  }

  #listener(route: number): (events: ParserEvent[]) => void {
    const tables = new MultiplexTables()
    const aits = new ApplicationTables()
    let described = ''
    let utcMs: number | undefined
    return (events) => {
      for (const alert of events) if (alert.type === 'cableAlert') this.emit('parser.alert', { alert })
      const sections = events.filter((event) => event.type === 'eit').map(listable)
      for (const time of events.filter((event) => event.type === 'time')) {
        // The air knows nothing of what a test has skipped.
        utcMs = time.utcMs + skippedMs()
        this.emit('parser.time', { route, utcMs, offsets: time.offsets })
      }
      this.guide.save(sections, utcMs)
      for (const section of sections) this.#announce(route, section)
      if (!events.filter((event) => (event.type === 'ait' ? aits.take(event) : tables.take(event))).length) return
      const multiplex = tables.describe()
      const services = aits.changes(multiplex)
      if (services.length) this.emit('parser.applications', { route, services })
      const description = JSON.stringify(multiplex)
      if (description !== described) this.emit('parser.multiplex', { route, multiplex })
      described = description
    }
  }

  #announce(route: number, eit: Eit): void {
    const { originalNetworkId, transportStreamId, serviceId, section, events } = eit
    if (eit.isSchedule || section > 1) return
    const service = { originalNetworkId, transportStreamId, serviceId }
    this.emit('parser.presentFollowing', { route, service, slot: section ? 'next' : 'now', event: events[0] ?? null })
  }
}
