import { readFileSync } from 'node:fs'
import { PERMISSIONS } from '../../protocol/api.ts'
import { Backoff } from '../backoff.ts'
import { projectPath } from '../paths.ts'
import type { Launch } from './apps.ts'

/** An app that fails this often in a row is left closed, so that it cannot keep the viewer from live TV. */
const MAX_RESTARTS = 5
const HEALTHY_AFTER_MS = 30_000

/** An app that is part of the firmware. */
export function builtIn(id: string): Omit<Launch, 'role' | 'log'> {
  const source = readFileSync(projectPath(`dist/apps/${id}.js`), 'utf8')
  return { id, name: id, trust: 'system', permissions: [...PERMISSIONS], hosts: [], source }
}

/** Brings back the system app that has crashed, ever more slowly. */
export class Reviver {
  #streak: { id: string; backoff: Backoff; crashes: number; lastAtMs: number } | undefined
  #reviving: string | undefined

  constructor(
    private readonly launch: (id: string) => Promise<unknown>,
    private readonly log: (text: string) => void,
  ) {}

  crashed(id: string): void {
    const nowMs = performance.now()
    if (this.#streak?.id !== id || nowMs - this.#streak.lastAtMs > HEALTHY_AFTER_MS)
      this.#streak = { id, backoff: new Backoff(), crashes: 0, lastAtMs: nowMs }
    this.#streak.lastAtMs = nowMs
    if (++this.#streak.crashes > MAX_RESTARTS) return this.log(`${id} keeps failing, so it stays closed`)
    this.#streak.backoff.retry(() => {
      this.#reviving = id
      void this.launch(id)
        .catch((error: Error) => this.log(`${id} was not restarted: ${error.message}`))
        .finally(() => (this.#reviving = undefined))
    })
  }

  isReviving(id: string): boolean {
    return this.#reviving === id
  }

  /** The viewer has moved on. */
  cancel(): void {
    this.#streak?.backoff.cancel()
    this.#streak = undefined
  }
}
