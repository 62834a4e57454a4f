import { readFileSync } from 'node:fs'
import { PERMISSIONS } from '../../protocol/api.ts'
import { Backoff } from '../backoff.ts'
import type { Compositor } from '../painter/compositor.ts'
import { projectPath } from '../paths.ts'
import type { CoreRealm } from '../realms/core-realm.ts'
import { startApp, type AppOptions, type RunningApp } from './app.ts'

const SWITCHED_OFF = 'The TV was switched off'

/** The apps that are running. Live TV always is: if it ends, it is started again. */
export class Apps {
  readonly #running = new Set<Promise<RunningApp>>()
  readonly #backoff = new Backoff()
  #isStopped = false

  constructor(
    private readonly core: CoreRealm,
    private readonly compositor: Compositor,
    private readonly log: (text: string) => void,
  ) {}

  /** Resolves when the app has ended: to the cause if it failed. */
  async run(options: AppOptions, signal?: AbortSignal): Promise<string | undefined> {
    if (this.#isStopped) return SWITCHED_OFF
    const app = startApp(this.core, this.compositor, options)
    this.#running.add(app)
    const { ended, kill } = await app
    const stop = (): void => kill('It was stopped')
    if (signal?.aborted) stop()
    signal?.addEventListener('abort', stop)
    const cause = await ended
    signal?.removeEventListener('abort', stop)
    this.#running.delete(app)
    return signal?.aborted ? undefined : cause
  }

  /** Resolves when every app has handled all that it has been sent. */
  async settled(): Promise<void> {
    await Promise.all([...this.#running].map(async (app) => (await app).caughtUp()))
  }

  async keepLiveTvRunning(): Promise<void> {
    const cause = await this.run({
      name: 'live-tv',
      source: readFileSync(projectPath('dist/apps/live-tv.js'), 'utf8'),
      permissions: [...PERMISSIONS],
      role: 'live-tv',
      log: (_, text) => this.log(`live-tv: ${text}`),
    })
    if (this.#isStopped) return
    this.log(`Live TV ended (${cause ?? 'it closed'}); restarting it`)
    this.#backoff.retry(() => void this.keepLiveTvRunning())
  }

  stop(): void {
    this.#isStopped = true
    this.#backoff.cancel()
    for (const app of this.#running) void app.then(({ kill }) => kill(SWITCHED_OFF))
  }
}
