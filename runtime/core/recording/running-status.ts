import type { NowNext } from '../../protocol/guide.ts'
import type { GuideEvent } from '../../protocol/tables.ts'
import { findShowing } from './programmes.ts'

/** EN 300 468 table 6. */
const NOT_RUNNING = 1
const STARTS_SOON = 2
const RUNNING = 4

/** It is `awaited` while it is late, and while something else has broken into it. */
export type Status = 'running' | 'awaited'

/** What the present and following events say of a programme, if anything. */
export function statusOf(wanted: GuideEvent, { now, next }: NowNext): Status | undefined {
  const event = findShowing(wanted, [now ?? [], next ?? []].flat())
  if (!event) return undefined
  const { runningStatus } = event
  if (event !== now) return runningStatus === RUNNING ? 'running' : 'awaited'
  if (runningStatus === NOT_RUNNING && next?.runningStatus === RUNNING) return undefined
  return runningStatus === NOT_RUNNING || runningStatus === STARTS_SOON ? 'awaited' : 'running'
}
