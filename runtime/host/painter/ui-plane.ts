// Sends frames to the drivers, and knows what their plane holds.

import type { Rectangle } from '../../protocol/drivers.ts'
import { SCENE_SIZE } from '../../protocol/scene.ts'
import type { DriverLink } from '../drivers/link.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import type { Painter } from './painter.ts'
import type { Shape } from './shapes.ts'

const FIRST_RETRY_MS = 100
const LAST_RETRY_MS = 5000
/** Enough that the drivers need not wait for the painter, and few enough that no whole screen is held. */
const STRIPS_IN_FLIGHT = 3

/** The panel's UI plane, or the second display: their messages differ only in name. */
export type Surface = 'ui' | 'secondDisplay'

export class UiPlane {
  /** Undefined when that is not known. */
  #painted: Shape[] | undefined = []
  /** Where it does not hold that yet, as the frame was given up. */
  #owed: Rectangle[] = []
  #link: DriverLink | undefined
  #retry: NodeJS.Timeout | undefined
  #retryMs = FIRST_RETRY_MS

  /** `lost` asks for a frame, although nothing has changed. */
  constructor(
    private readonly drivers: Drivers,
    private readonly lost: () => void,
    private readonly surface: Surface,
  ) {
    drivers.on('restarted', () => {
      this.#link = this.#painted = undefined
      lost()
    })
  }

  /**
   * Paints what differs from the last frame, unless it `isOutdated` on the way: then another must follow.
   * Gives the time that took, without that spent waiting for the drivers.
   */
  async show(shapes: Shape[], painter: Painter, isOutdated: () => boolean): Promise<number> {
    let sinceMs = performance.now()
    let busyMs = 0
    const damage = this.#painted
      ? painter.damageBetween(this.#painted, shapes, this.#owed)
      : [{ x: 0, y: 0, ...SCENE_SIZE }]
    this.#painted = shapes
    this.#owed = damage
    if (!damage.length) return performance.now() - sinceMs
    clearTimeout(this.#retry)
    let link: DriverLink | undefined
    try {
      link = this.#link ??= this.drivers.connect()
      const sent: Promise<unknown>[] = []
      for (const area of damage)
        for (const strip of painter.paint(shapes, area)) {
          const sending = link.call(`${this.surface}.draw`, strip)
          // It is awaited later, unless an earlier one fails first.
          sending.catch(() => {})
          busyMs += performance.now() - sinceMs
          if (sent.push(sending) >= STRIPS_IN_FLIGHT) await sent.shift()
          if (isOutdated()) return await Promise.all(sent).then(() => busyMs)
          sinceMs = performance.now()
        }
      await Promise.all([...sent, link.call(`${this.surface}.commit`, {})])
      this.#owed = []
      this.#retryMs = FIRST_RETRY_MS
    } catch {
      // The drivers are gone, stuck or slow. They or their successor get the whole screen.
      link?.close()
      this.#link = this.#painted = undefined
      this.#retry = setTimeout(this.lost, this.#retryMs).unref()
      this.#retryMs = Math.min(LAST_RETRY_MS, 2 * this.#retryMs)
    }
    return busyMs
  }
}
