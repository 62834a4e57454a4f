import { SCRIPT_ID, SYSTEM_APP_IDS, type AppsServices } from '../../protocol/apps.ts'
import type { Handlers } from '../../protocol/calls.ts'
import { BUILT_IN_INPUT } from '../../protocol/inputs.ts'
import { messageOf } from '../files.ts'
import type { Log } from '../log/logbook.ts'
import type { InstalledApps } from '../packages/installed.ts'
import { identityOf } from '../packages/manifest.ts'
import { SWITCHED_OFF, consoleOf, type Apps, type Launch } from './apps.ts'
import { builtIn, type Reviver } from './system-apps.ts'

const CHECK_INTERVAL_MS = 500

interface Launched {
  /** That of the package that it was started from. A system app has none. */
  stamp: string | undefined
  stopper: AbortController
  ended: Promise<void>
}

/** Starts and stops system and installed apps for the core, and ends one whose package has been updated or removed. */
export class Launcher {
  readonly #launched = new Map<string, Launched>()
  readonly #failures = new Map<string, string>()
  /** Starts take turns, so that two launches of one app start it once. */
  #queue: Promise<unknown> = Promise.resolve()

  constructor(
    private readonly installed: InstalledApps,
    private readonly apps: Apps,
    private readonly reviver: Reviver,
    private readonly log: Log,
  ) {}

  readonly services: Handlers<Omit<AppsServices, 'apps.catchUp' | 'apps.setVoice' | 'apps.runBroadcast'>> = {
    'apps.installed': () =>
      this.installed.list().flatMap((app) => {
        if ('fault' in app) return []
        const { name, version, permissions, castAppId, dial } = app.manifest
        return { id: app.id, name, version, permissions, castAppId, dial }
      }),
    'apps.start': ({ id }) => {
      const started = this.#queue.then(() => this.#start(id))
      this.#queue = started.catch(() => {})
      return started
    },
    'apps.stop': ({ id }) => this.#stop(id),
    'apps.uninstall': ({ id }) => {
      this.installed.remove(id)
      return this.dropOutdated()
    },
  }

  /** Why the app has failed since it was last launched, if it has. */
  failureOf(id: string): string | undefined {
    return this.#failures.get(id)
  }

  /** Resolves when no app runs from a package that is no longer installed. */
  async dropOutdated(): Promise<void> {
    const outdated = [...this.#launched].filter(([id, { stamp }]) => stamp && stamp !== this.installed.stamp(id))
    await Promise.all(outdated.map(([id]) => this.#stop(id)))
  }

  async #stop(id: string): Promise<void> {
    const app = this.#launched.get(id)
    app?.stopper.abort()
    await app?.ended
  }

  #unpack(id: string): Omit<Launch, 'role' | 'log'> {
    const { manifest, source } = this.installed.open(id)
    return { ...identityOf(manifest), name: manifest.main, source }
  }

  async #start(id: string): Promise<void> {
    await this.dropOutdated()
    if (!this.reviver.isReviving(id)) {
      this.reviver.cancel()
      this.#failures.delete(id)
    }
    if (id !== SCRIPT_ID && this.apps.isRunning(id)) return
    const isBuiltIn = SYSTEM_APP_IDS.includes(id) || id === BUILT_IN_INPUT
    const stamp = isBuiltIn ? undefined : this.installed.stamp(id)
    const stopper = new AbortController()
    const { ended } = await this.apps.start({
      ...(isBuiltIn ? builtIn(id) : this.#unpack(id)),
      role: 'background',
      signal: stopper.signal,
      log: consoleOf(id, this.log),
    })
    const report = (error: unknown): void => this.log(`${id}: ${messageOf(error)}`)
    // Polled, as the `yagi` command changes the folder from another process.
    const timer = stamp && setInterval(() => void this.dropOutdated().catch(report), CHECK_INTERVAL_MS).unref()
    const clearUp = (cause: string | undefined): void => {
      clearInterval(timer)
      this.#launched.delete(id)
      if (cause !== undefined && cause !== SWITCHED_OFF) {
        this.#failures.set(id, cause)
        this.log(`${id} failed: ${cause}`, 'error')
        if (SYSTEM_APP_IDS.includes(id)) this.reviver.crashed(id)
      }
      // It may have stored more between its removal and its end.
      if (!isBuiltIn && !this.installed.stamp(id)) this.installed.forget(id)
    }
    this.#launched.set(id, { stamp, stopper, ended: ended.then(clearUp).catch(report) })
  }
}
