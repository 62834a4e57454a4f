// Keeps the demo's time and guide on the air.

import type { DriverLink } from '../../host/drivers/link.ts'
import { skippedMs } from '../../host/system-clock.ts'
import { guideCarousel, nextChangeMs, timeCarousel } from './carousels.ts'
import { MULTIPLEXES } from './line-up.ts'

/** The schedule is the costly part, so it waits until the TV has started. */
const SCHEDULE_DELAY_MS = 1000
const RETRY_MS = 1000

/** Returns at once, and goes on until the link closes. The function that it returns sends all anew. */
export function transmit(link: Pick<DriverLink, 'call' | 'on'>): () => void {
  let isOpen = true
  let timer = setTimeout(() => void refresh(false))
  link.on('closed', () => {
    isOpen = false
    clearTimeout(timer)
  })

  async function insert(withSchedule: boolean): Promise<void> {
    for (const multiplex of MULTIPLEXES) {
      const tuning = { deliverySystem: 'dvb-t', frequencyHz: multiplex.frequencyHz } as const
      await link.call('air.insert', { ...tuning, ...timeCarousel(Date.now() - skippedMs()) })
      await link.call('air.insert', { ...tuning, ...guideCarousel(multiplex, Date.now(), withSchedule) })
    }
  }

  async function refresh(withSchedule: boolean): Promise<void> {
    const dueMs = withSchedule ? nextChangeMs(Date.now()) : Date.now() + SCHEDULE_DELAY_MS
    const delayMs = await insert(withSchedule).then(
      () => Math.max(0, dueMs - Date.now()),
      () => RETRY_MS,
    )
    clearTimeout(timer)
    if (isOpen) timer = setTimeout(() => void refresh(true), delayMs)
  }

  return () => void refresh(true)
}
