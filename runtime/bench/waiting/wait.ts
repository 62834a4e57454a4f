// Looks at the TV again and again, until something holds or the time is up.

import { AssertionError } from 'node:assert'
import { mkdirSync, mkdtempSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { messageOf } from '../../host/files.ts'
import type { Control } from '../link.ts'
import { NoAnswer, within } from './deadline.ts'
import { saveEvidence } from './evidence.ts'

const TIMEOUT_MS = 10_000
const MAX_WAIT_MS = 24 * 3_600_000
const PERIOD_MS = 40
/** A look that is under way when the time is up gets this long. */
const GRACE_MS = 2000

export interface WaitOptions {
  /** How long to wait for it to begin: 10 s by default. */
  timeoutMs?: number
  /** How long it must then hold, without a break. */
  forMs?: number
}

/** `seen` completes "it gave up, and …". */
export type Look = () => Promise<{ holds: boolean; seen: string }>

function checkSpan(name: string, spanMs: number): void {
  if (!(typeof spanMs === 'number' && spanMs >= 0 && spanMs <= MAX_WAIT_MS))
    throw new RangeError(`${name} must be a number from 0 to ${MAX_WAIT_MS}`)
}

/** Gives what was last seen if it never held. */
async function watch(look: Look, timeoutMs: number, forMs: number): Promise<string | undefined> {
  const deadlineMs = performance.now() + timeoutMs
  for (let sinceMs: number | undefined; ; await pause(PERIOD_MS)) {
    const lookedMs = performance.now()
    const { holds, seen } = await within(Math.max(0, deadlineMs - lookedMs) + GRACE_MS, look()).catch(
      (error: unknown) => {
        if (error instanceof RangeError) throw error
        // The drivers or the core may be restarting.
        return { holds: false, seen: error instanceof NoAnswer ? error.message : `looking failed: ${messageOf(error)}` }
      },
    )
    sinceMs = holds ? (sinceMs ?? performance.now()) : undefined
    if (sinceMs !== undefined && (!forMs || lookedMs - sinceMs >= forMs)) return undefined
    if (!holds && performance.now() >= deadlineMs) return seen
  }
}

async function leaveEvidence(control: Control, what: string): Promise<string> {
  const results = resolve(process.env.YAGI_RESULTS || 'test-results')
  const name = what.toLowerCase().match(/[a-z\d]+/g) ?? []
  mkdirSync(results, { recursive: true })
  const folder = mkdtempSync(join(results, `${name.join('-').slice(0, 60)}-`))
  await saveEvidence(control, folder)
  return `See ${folder}`
}

/** `what` completes "waiting for …". */
export async function wait(control: Control, what: string, look: Look, options: WaitOptions): Promise<void> {
  const { timeoutMs = TIMEOUT_MS, forMs = 0 } = options
  checkSpan('timeoutMs', timeoutMs)
  checkSpan('forMs', forMs)
  const seen = await watch(look, timeoutMs, forMs)
  if (seen === undefined) return
  const evidence = await leaveEvidence(control, what).catch(
    (error: unknown) => `Nothing was saved: ${messageOf(error)}`,
  )
  throw new AssertionError({ message: `Waited ${timeoutMs} ms for ${what}, but ${seen}. ${evidence}` })
}
