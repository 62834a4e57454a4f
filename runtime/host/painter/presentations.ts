import type { Handlers } from '../../protocol/calls.ts'
import type { SecondDisplay, SecondDisplayServices } from '../../protocol/second-display.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import { Compositor, type Layer } from './compositor.ts'

/** The apps' trees for the second display. Its compositor is made when the first of them comes. */
export class Presentations {
  #compositor: Compositor | undefined
  #shown: number[] = []

  readonly services: Handlers<SecondDisplayServices> = {
    'screen.showPresentation': ({ client }) => {
      this.#shown = client === null ? [] : [client]
      this.#compositor?.show(this.#shown)
    },
  }

  constructor(
    private readonly drivers: Drivers,
    private readonly display: SecondDisplay | undefined,
  ) {}

  /** Undefined on a board with no second display. */
  addLayer(...layer: Parameters<Compositor['addLayer']>): Layer | undefined {
    if (!this.display) return undefined
    this.#compositor ??= new Compositor(this.drivers, this.display, 'secondDisplay')
    this.#compositor.show(this.#shown)
    return this.#compositor.addLayer(...layer)
  }

  /** The strings on the second display, once it has settled. */
  async text(): Promise<string[]> {
    return (await this.#compositor?.text()) ?? []
  }
}
