import { LIVE_TV_ID } from '../../protocol/apps.ts'
import type { AppIdentity, AppLimits } from '../../protocol/identity.ts'
import { Backoff } from '../backoff.ts'
import type { Log } from '../log/logbook.ts'
import type { CoreRealm } from '../realms/core-realm.ts'
import { startApp, type AppOptions, type RunningApp, type Screens } from './app.ts'
import { builtIn } from './system-apps.ts'

export const SWITCHED_OFF = 'The TV was switched off'

export interface AppsParts extends Screens {
  core: CoreRealm
  limits: AppLimits
  dataDir: string
  log: Log
}

export interface AppMemory {
  id: string
  heapBytes: number
}

export interface Launch extends AppIdentity, Omit<AppOptions, 'identity' | 'limits' | 'dataDir' | 'permissions'> {
  /** Stops the app, which is no failure. */
  signal?: AbortSignal
}

/** Puts what an app prints in the TV's log. */
export function consoleOf(id: string, log: Log): AppOptions['log'] {
  return (level, text) => log(`${id}: ${text}`, level === 'log' ? 'info' : level)
}

/** The apps that are running. Live TV always is: if it ends, it is started again. */
export class Apps {
  liveTvRestarts = 0
  /** With their ids. */
  readonly #running = new Map<Promise<RunningApp>, string>()
  readonly #backoff = new Backoff()
  #isStopped = false

  constructor(private readonly parts: AppsParts) {}

  /** Resolves when the app has joined the core. `ended` gives the cause if it fails. */
  async start({ id, trust, permissions, hosts, signal, ...options }: Launch): Promise<Pick<RunningApp, 'ended'>> {
    if (this.#isStopped) return { ended: Promise.resolve(SWITCHED_OFF) }
    const { core, limits, dataDir } = this.parts
    const identity = { id, trust, permissions, hosts }
    const starting = startApp(core, this.parts, { ...options, identity, limits, dataDir })
    this.#running.set(starting, id)
    const app = await starting.catch((error: unknown) => {
      this.#running.delete(starting)
      throw error
    })
    const stop = (): void => app.kill('It was stopped')
    if (signal?.aborted) stop()
    signal?.addEventListener('abort', stop)
    const ended = app.ended.then((cause) => {
      signal?.removeEventListener('abort', stop)
      this.#running.delete(starting)
      return signal?.aborted ? undefined : cause
    })
    return { ended }
  }

  /** Resolves when the app has ended: to the cause if it failed. */
  async run(launch: Launch): Promise<string | undefined> {
    return (await this.start(launch)).ended
  }

  get ids(): string[] {
    return [...this.#running.values()]
  }

  async memory(): Promise<AppMemory[]> {
    const apps = await Promise.all(
      [...this.#running].map(async ([app, id]) => ({ id, heapBytes: (await app).measureHeap() })),
    )
    return apps.flatMap(({ id, heapBytes }) => (heapBytes ? { id, heapBytes } : []))
  }

  isRunning(id: string): boolean {
    return this.ids.includes(id)
  }

  /** Resolves when these apps, or else all, have handled all that they have been sent. */
  async settled(ids?: string[]): Promise<void> {
    const apps = [...this.#running].filter(([, id]) => ids?.includes(id) ?? true)
    await Promise.all(apps.map(async ([app]) => (await app).caughtUp()))
  }

  async keepLiveTvRunning(): Promise<void> {
    const cause = await this.run({
      ...builtIn(LIVE_TV_ID),
      role: 'live-tv',
      log: consoleOf(LIVE_TV_ID, this.parts.log),
    })
    if (this.#isStopped) return
    this.parts.log(`Live TV ended (${cause ?? 'it closed'}); restarting it`)
    this.liveTvRestarts++
    this.#backoff.retry(() => void this.keepLiveTvRunning())
  }

  stop(): void {
    this.#isStopped = true
    this.#backoff.cancel()
    this.endAll(SWITCHED_OFF)
  }

  endAll(cause: string): void {
    // One that fails to start is reported by whoever started it.
    for (const app of this.#running.keys())
      app.then(
        ({ kill }) => kill(cause),
        () => {},
      )
  }
}
