// The TV's end of a built multiplex: keeps its time, guide and alert on the air, through restarts of the drivers.

import { setTimeout as pause } from 'node:timers/promises'
import { skippedMs } from '../../host/system-clock.ts'
import type { Television } from '../../host/television.ts'
import type { AirSource, Tuning } from '../../protocol/drivers.ts'
import { tuningOf } from '../../protocol/tuning.ts'
import { timeCarousel, type Carousel } from '../demo/carousels.ts'
import { ATSC_BASE_PID } from '../generator/atsc.ts'
import { Packetiser } from '../generator/packetiser.ts'
import { PID } from '../generator/tables.ts'
import { guideSections, nextChangeMs, type Listing } from './listings.ts'

const PERIOD_MS = 200
/** The schedule's segments count from midnight, so it is made anew now and then. */
const REFRESH_MS = 3_600_000

export interface Transmission {
  /** A stream to take over from the one on the air. */
  path?: string
  listings: Listing[]
  alert?: Uint8Array
}

function carousel(pid: number, sections: Uint8Array[]): Carousel {
  return { pid, packets: new Packetiser().sections(pid, sections, { packed: true }), periodMs: PERIOD_MS }
}

export class Transmitter {
  #transmission: Transmission = { listings: [] }
  #version = 0
  #timer: NodeJS.Timeout | undefined

  /** `source` is the broadcast's own entry, which new drivers are given. */
  constructor(
    private readonly tv: Television,
    private readonly source: Tuning & AirSource,
  ) {
    tv.drivers.on('restarted', () => this.#refresh())
    tv.time.on('skipped', () => this.#refresh())
  }

  async send(transmission: Transmission): Promise<void> {
    const { path } = (this.#transmission = transmission)
    if (path !== undefined) {
      Object.assign(this.source, { path })
      const { delayMs } = await this.tv.drivers.call('air.replace', { ...tuningOf(this.source), path })
      await pause(delayMs)
    }
    await this.#insert()
  }

  /** It fails only without drivers, and their restart brings another. */
  #refresh(): void {
    this.#insert().catch(() => {})
  }

  async #insert(): Promise<void> {
    const { listings, alert } = this.#transmission
    const nowMs = Date.now()
    const carousels = [
      timeCarousel(nowMs - skippedMs()),
      carousel(PID.eit, guideSections(listings, nowMs, ++this.#version)),
      ...(alert ? [carousel(ATSC_BASE_PID, [alert])] : []),
    ]
    await Promise.all(carousels.map((one) => this.tv.drivers.call('air.insert', { ...tuningOf(this.source), ...one })))
    clearTimeout(this.#timer)
    this.#timer = setTimeout(
      () => this.#refresh(),
      Math.min(nextChangeMs(listings, nowMs) - Date.now(), REFRESH_MS),
    ).unref()
  }
}
