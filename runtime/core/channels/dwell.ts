import type { Awaited } from '../../protocol/multiplex.ts'
import type { Port } from '../port.ts'
import type { Receiver } from '../resources/receiver.ts'

const LOCK_TIMEOUT_MS = 3000
/** A slow board that is still starting takes seconds to get its parser going. */
const FIRST_TABLE_TIMEOUT_MS = 15_000
/** A little over the longest gap between two of each table that ETSI TS 101 211 §4.4 and TR 101 290 allow. */
const PATIENCE_MS: Record<Awaited, number> = {
  programs: 1500,
  tracks: 1500,
  names: 2500,
  events: 2500,
  numbers: 11_000,
}
/** A section that was under way when a looped file was joined ends just after one round. */
const LOOP_MARGIN_MS = 250

export interface Dwell {
  /** The quality of the signal when last locked, or undefined if it never was. */
  done: Promise<number | undefined>
  cancel(): void
}

/** Stays on a frequency until its tables are complete, or those missing are overdue. */
export function dwell(port: Port, receiver: Receiver, loopMs = Infinity): Dwell {
  const startedMs = port.monotonicMs
  let lockedMs: number | undefined
  let firstTableMs: number | undefined
  let cancelTimer = (): void => {}
  let quality: number | undefined
  let resolve: (quality: number | undefined) => void = () => {}
  const done = new Promise<number | undefined>((settle) => (resolve = settle))

  function deadlineMs(): number {
    // Once there has been a lock, a drop-out is waited through like a late table.
    if (lockedMs === undefined) return startedMs + (receiver.signal.state === 'no-signal' ? 0 : LOCK_TIMEOUT_MS)
    if (!receiver.multiplex) return lockedMs + FIRST_TABLE_TIMEOUT_MS
    firstTableMs ??= port.monotonicMs
    const patienceMs = Math.max(0, ...receiver.multiplex.awaited.map((what) => PATIENCE_MS[what]))
    return firstTableMs + Math.min(patienceMs, loopMs + LOOP_MARGIN_MS)
  }

  function check(): void {
    if (receiver.signal.state === 'locked') {
      lockedMs ??= port.monotonicMs
      quality = receiver.signal.quality
    }
    const remainingMs = deadlineMs() - port.monotonicMs
    cancelTimer()
    if (remainingMs > 0) cancelTimer = port.after(remainingMs, check)
    else finish()
  }

  function finish(): void {
    cancelTimer()
    for (const unsubscribe of subscriptions) unsubscribe()
    resolve(quality)
  }

  const subscriptions = [receiver.on('signal', check), receiver.on('multiplex', check)]
  check()
  return { done, cancel: finish }
}
