import type { RouteSource } from '../../protocol/drivers.ts'
import type { SubtitleSource } from '../../protocol/subtitles.ts'
import type { SubtitleService } from '../../protocol/tables.ts'
import type { Port } from '../port.ts'
import { MAIN_DECODER } from './main-picture.ts'

/** Keeps the host reading one source of subtitles, and learns of the captions that no table lists. */
export class Subtitling {
  readonly found = new Map<number, SubtitleService[]>()
  #reading: { route: number; key: string } | undefined

  constructor(
    private readonly port: Port,
    private readonly decoder: number,
    private readonly changed: () => void,
  ) {}

  read(origin: RouteSource, { pid, codec, service }: SubtitleSource): void {
    const key = JSON.stringify([pid, codec, service])
    if (this.decoder !== MAIN_DECODER || key === this.#reading?.key) return
    this.stop()
    const route = this.port.newId()
    this.#reading = { route, key }
    this.port.tell('subtitles.start', { route, ...origin, decoder: this.decoder, pid, codec, service })
    this.port.detach(this.#discover(route, pid))
  }

  stop(): void {
    if (this.#reading) this.port.tell('subtitles.stop', { route: this.#reading.route })
    this.#reading = undefined
  }

  async #discover(route: number, pid: number): Promise<void> {
    while (this.#reading?.route === route) {
      const services = await this.port.call('subtitles.awaitServices', {
        route,
        known: this.found.get(pid)?.length ?? 0,
      })
      if (!services.length || this.#reading?.route !== route) return
      this.found.set(pid, services)
      this.changed()
    }
  }
}
