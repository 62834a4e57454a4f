import type { Socket } from 'node:net'
import type { Handlers, ParamsOf } from '../../protocol/calls.ts'
import type { SubtitleServices } from '../../protocol/subtitles.ts'
import type { SubtitleService } from '../../protocol/tables.ts'
import { readRoute } from '../drivers/link.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import type { Compositor } from '../painter/compositor.ts'
import { SubtitleReader } from './reader.ts'

/** How often the picture's time is asked for while there are cues: once a frame. */
const TICK_MS = 40

interface Reading {
  decoder: number
  player?: number
  reader?: SubtitleReader
  socket?: Socket
  /** Set from one look at the picture's time until the next is over. */
  timer?: NodeJS.Timeout
  awaited?: { known: number; answer(services: SubtitleService[]): void }
}

/** Reads the subtitles that the core has chosen, and puts each on the screen when the picture reaches it. */
export class Subtitles {
  readonly services: Handlers<SubtitleServices> = {
    'subtitles.start': (params) => this.#start(params),
    'subtitles.stop': ({ route }) => this.#stop(route),
    'subtitles.awaitServices': ({ route, known }) =>
      new Promise((answer) => {
        const reading = this.#readings.get(route)
        if (reading) reading.awaited = { known, answer }
        else answer([])
      }),
    'subtitles.place': (area) => this.compositor.placeSubtitles(area),
  }

  readonly #readings = new Map<number, Reading>()

  constructor(
    private readonly drivers: Drivers,
    private readonly compositor: Compositor,
  ) {
    drivers.on('restarted', () => {
      for (const route of this.#readings.keys()) this.#forget(route)
    })
  }

  async stopAll(): Promise<void> {
    this.compositor.placeSubtitles(undefined)
    await Promise.allSettled([...this.#readings.keys()].map((route) => this.#stop(route)))
  }

  /** Drops the cues that came from a player, which is about to jump. */
  forgetCues(player: number): void {
    for (const reading of this.#readings.values()) {
      if (reading.player !== player || !reading.reader) continue
      reading.reader.timeline.clear()
      this.compositor.showSubtitle(undefined)
    }
  }

  async #start(source: ParamsOf<SubtitleServices['subtitles.start']>): Promise<void> {
    const { route, decoder } = source
    const from = 'player' in source ? { player: source.player } : { tuner: source.tuner }
    const reading: Reading = { decoder, player: from.player }
    this.#readings.set(route, reading)
    await this.drivers.call('demux.open', { route, ...from, pids: [source.pid], sink: 'host' })
    if (this.#readings.get(route) !== reading) return
    const reader = (reading.reader = new SubtitleReader(source))
    reading.socket = readRoute(this.drivers.address, route, (block) => {
      reader.parser.push(block)
      if (reading.awaited && reader.services.length > reading.awaited.known) reading.awaited.answer(reader.services)
      this.#keepTime(reading)
    })
    reading.socket.on('close', () => reader.parser.close())
  }

  #keepTime(reading: Reading): void {
    if (reading.reader?.timeline.isIdle === false) reading.timer ??= setTimeout(() => void this.#tick(reading), TICK_MS)
  }

  async #tick(reading: Reading): Promise<void> {
    // Drivers that do not answer are restarted, which ends the reading.
    const status = await this.drivers.call('decoder.status', { decoder: reading.decoder }).catch(() => undefined)
    if (!reading.reader) return
    if (status && status.pts !== null)
      this.compositor.showSubtitle(reading.reader.timeline.advance(status.pts)?.subtitle)
    reading.timer = undefined
    this.#keepTime(reading)
  }

  #forget(route: number): boolean {
    const reading = this.#readings.get(route)
    if (!reading) return false
    reading.reader = undefined
    reading.socket?.destroy()
    reading.awaited?.answer([])
    clearTimeout(reading.timer)
    this.compositor.showSubtitle(undefined)
    return this.#readings.delete(route)
  }

  async #stop(route: number): Promise<void> {
    if (this.#forget(route)) await this.drivers.call('demux.close', { route })
  }
}
