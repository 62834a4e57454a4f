import type { Rectangle } from '../../protocol/drivers.ts'
import type { Port } from '../port.ts'
import { MAIN_DECODER } from './main-picture.ts'

interface Plane {
  area: Rectangle
  blank: boolean
}

/** The video planes. The drivers hear only of what changes. */
export class Planes {
  readonly fullScreen: Rectangle
  readonly #planes = new Map<number, Plane>()

  constructor(
    private readonly port: Port,
    display: Pick<Rectangle, 'width' | 'height'>,
  ) {
    this.fullScreen = { x: 0, y: 0, ...display }
    port.on('drivers.restarted', () => {
      for (const [plane, { area, blank }] of this.#planes) port.tell('plane.set', { plane, ...area, blank })
    })
  }

  set(plane: number, { area, blank }: Plane): void {
    const before = this.#planes.get(plane) ?? { area: this.fullScreen, blank: false }
    const hasMoved = JSON.stringify(area) !== JSON.stringify(before.area)
    this.#planes.set(plane, { area, blank })
    if (hasMoved) this.port.tell('plane.set', { plane, ...area })
    if (blank !== before.blank) this.port.tell('plane.set', { plane, blank })
    if (hasMoved && plane === MAIN_DECODER) this.port.tell('subtitles.place', area)
  }
}
