import type { Socket } from 'node:net'
import { Emitter, type Handlers } from '../../protocol/calls.ts'
import type { CueSelection, CuesHostEvents, CuesServices } from '../../protocol/cues.ts'
import type { RouteSource } from '../../protocol/drivers.ts'
import { readRoute } from '../drivers/link.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import { CueReader } from './cue-reader.ts'

interface Reading {
  selection: CueSelection
  reader?: CueReader
  socket?: Socket
}

function pidsOf({ cuePids, filters }: CueSelection): number[] {
  return [...new Set([...cuePids, ...filters.map(({ pid }) => pid)])]
}

/** A route and a parser for each listener, so that a newcomer hears what is being repeated just now. */
export class CueRoutes extends Emitter<CuesHostEvents> {
  readonly services: Handlers<CuesServices> = {
    'cues.start': ({ origin, ...selection }) => this.#start(origin, selection),
    'cues.select': (selection) => this.#select(selection),
    'cues.stop': ({ route }) => this.#stop(route),
    'cues.pictureTime': async ({ decoder }) => (await this.drivers.call('decoder.status', { decoder })).pts,
  }

  readonly #readings = new Map<number, Reading>()

  constructor(private readonly drivers: Drivers) {
    super()
    drivers.on('restarted', () => {
      for (const route of this.#readings.keys()) this.#forget(route)
    })
  }

  async stopAll(): Promise<void> {
    await Promise.allSettled([...this.#readings.keys()].map((route) => this.#stop(route)))
  }

  async #start(origin: RouteSource, selection: CueSelection): Promise<void> {
    const { route } = selection
    const reading: Reading = { selection }
    this.#readings.set(route, reading)
    await this.drivers.call('demux.open', { route, ...origin, pids: pidsOf(selection), sink: 'host' })
    if (this.#readings.get(route) !== reading) return
    const reader = (reading.reader = new CueReader((events) => this.emit('cues.received', { route, events })))
    reader.select(reading.selection)
    reading.socket = readRoute(this.drivers.address, route, (block) => reader.push(block, performance.now()))
    reading.socket.on('close', () => {
      reading.reader = undefined
      reader.close()
    })
  }

  async #select(selection: CueSelection): Promise<void> {
    const reading = this.#readings.get(selection.route)
    if (!reading) return
    reading.selection = selection
    reading.reader?.select(selection)
    await this.drivers.call('demux.setPids', { route: selection.route, pids: pidsOf(selection) })
  }

  #forget(route: number): boolean {
    this.#readings.get(route)?.socket?.destroy()
    return this.#readings.delete(route)
  }

  async #stop(route: number): Promise<void> {
    if (this.#forget(route)) await this.drivers.call('demux.close', { route })
  }
}
