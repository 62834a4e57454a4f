import { PERMISSIONS, type ApiMethods, type Permission } from '../protocol/api.ts'
import type { LogLevel } from '../protocol/app.ts'
import { SCRIPT_ID, type AppsServices, type RemoteEvents } from '../protocol/apps.ts'
import { Caller, type Handlers } from '../protocol/calls.ts'
import type { Tuning } from '../protocol/drivers.ts'
import { DEFAULT_APP_LIMITS, type AppIdentity } from '../protocol/identity.ts'
import type { Broadcast } from './air/broadcast.ts'
import { addCapture } from './air/captures.ts'
import { tuneAllocator } from './allocator.ts'
import { Apps, type AppMemory } from './apps/apps.ts'
import { Launcher } from './apps/launcher.ts'
import { Reviver } from './apps/system-apps.ts'
import { BroadcastApps } from './broadcast/broadcast-apps.ts'
import type { Casting } from './cast/casting.ts'
import { followRemote } from './drivers/remote.ts'
import type { Drivers } from './drivers/supervisor.ts'
import { messageOf } from './files.ts'
import type { HealthFigures } from './health/figures.ts'
import { Logbook } from './log/logbook.ts'
import { finishReset } from './maintenance/reset.ts'
import { InstalledApps } from './packages/installed.ts'
import type { Manifest } from './packages/manifest.ts'
import { reportTo, startParts, stopParts, type Parts, type TelevisionOptions } from './parts.ts'
import { CoreRealm } from './realms/core-realm.ts'
import { hostForCore } from './services.ts'
import { ScreenReader } from './speech/screen-reader.ts'
import { Tracer } from './trace/tracer.ts'
import { VirtualTime } from './virtual-time.ts'

/** Unless it says otherwise, it is the system app `script`, and reaches no host. */
export interface Script extends Partial<AppIdentity> {
  name: string
  /** One ES module. */
  source: string
  permissions: Permission[]
  /** Stops it, which is no failure. */
  signal?: AbortSignal
  log(level: LogLevel, text: string): unknown
  /** Called once, if it has run to its end and only an event could still wake it. */
  onIdle?(): void
}

/** A whole TV: the drivers, the core, the apps and the screen, joined together. */
export class Television {
  readonly drivers: Drivers
  readonly casting: Pick<Casting, 'ports' | 'settled' | 'on'>
  readonly hasSecondDisplay: boolean
  /** The core's API, with every permission. */
  readonly api: Caller<ApiMethods>
  readonly broadcast: Broadcast
  readonly time: VirtualTime = new VirtualTime(() => this.#core.clock)
  readonly #air: Pick<TelevisionOptions, 'board' | 'broadcast'>
  readonly logbook: Logbook
  readonly #starts = { core: 0, drivers: 1 }
  readonly #parts: Parts
  readonly #core: CoreRealm
  readonly #tracer: Tracer
  readonly #apps: Apps
  readonly #installed: InstalledApps
  readonly #launcher: Launcher
  readonly #broadcastApps: BroadcastApps
  readonly #reviver: Reviver
  readonly #screenReader: ScreenReader
  /** Keys reach the core in the order that they were pressed. */
  #lastKeySent = Promise.resolve()

  /** It shows first-time set-up after a factory reset, and with `factory`, which keeps all that is stored. */
  static async start(options: TelevisionOptions & { factory?: boolean }): Promise<Television> {
    tuneAllocator()
    const wasReset = finishReset(options.dataDir)
    const tv = new Television(options)
    try {
      tv.#tracer.open()
      tv.#noteSetUp(!options.factory && !wasReset)
      await Promise.all([tv.#parts.machine, tv.#core.start()])
    } catch (error) {
      await tv.stop()
      throw error
    }
    void tv.#apps.keepLiveTvRunning()
    tv.#apps
      .settled()
      .then(() => tv.#parts.maintenance.confirmStart())
      .catch((error: unknown) => tv.logbook.of('host')(messageOf(error)))
    return tv
  }

  private constructor(options: TelevisionOptions) {
    const { board, dataDir, onLog } = options
    this.logbook = new Logbook(onLog ?? (({ level, text }) => level !== 'debug' && options.log(text)))
    const [log, coreLog] = [this.logbook.of('apps'), this.logbook.of('core')]
    const parts = (this.#parts = startParts(options, this.logbook))
    const { drivers, compositor, presentations } = parts
    this.#air = options
    this.broadcast = options.broadcast
    this.drivers = drivers
    this.casting = parts.casting
    this.hasSecondDisplay = board.secondDisplay !== undefined
    this.#tracer = new Tracer({ dataDir, trace: options.trace, log })
    const host = hostForCore(parts, { services: () => this.#appsServices, endAll: () => this.#endApps() }, (text) =>
      coreLog(text, 'error'),
    )
    const core = (this.#core = new CoreRealm(this.time.watch(host), this.#tracer))
    this.#apps = new Apps({
      core,
      compositor,
      presentations,
      limits: { ...DEFAULT_APP_LIMITS, ...board.apps },
      dataDir,
      log,
    })
    this.#installed = new InstalledApps(dataDir, board.trustedKeys)
    this.#reviver = new Reviver((id) => this.api.call('apps.launch', { id }), log)
    this.#launcher = new Launcher(this.#installed, this.#apps, this.#reviver, log)
    const isSimulated = options.broadcast.multiplexes.length > 0
    this.#broadcastApps = new BroadcastApps({ apps: this.#apps, core, drivers, isSimulated, log })
    this.#screenReader = new ScreenReader(log)
    compositor.on('focusChanged', () => this.#screenReader.follow(compositor.focus()))

    reportTo(core, parts)
    core.on('booted', () => this.#starts.core++)
    drivers.on('restarted', () => this.#starts.drivers++)
    followRemote(drivers, board.keys, this, log)

    const client = core.join(
      { id: 'yagi.bench', trust: 'system', permissions: [...PERMISSIONS], role: 'bench' },
      (message) => {
        if (message.type === 'result') this.api.settle(message)
      },
    )
    this.api = new Caller((call) => client.request(call))
  }

  /** `key` is a UI Events key name. Resolves when the app in front has handled it. */
  press(key: string): Promise<void> {
    return this.#sendKey('remote.key', key)
  }

  /** Holds a key, which repeats until `keyUp`. */
  keyDown(key: string): Promise<void> {
    return this.#sendKey('remote.down', key)
  }

  keyUp(key: string): Promise<void> {
    return this.#sendKey('remote.up', key)
  }

  /** Runs a script as the foreground app. Resolves when it ends: to the cause, if it failed. */
  run(script: Script): Promise<string | undefined> {
    return this.#apps.run({ id: SCRIPT_ID, trust: 'system', hosts: [], ...script, role: 'foreground' })
  }

  /** Installs or updates a package. A running app that it replaces is closed. */
  async install(path: string): Promise<Manifest> {
    const { manifest } = this.#installed.install(path)
    await this.#launcher.dropOutdated()
    return manifest
  }

  /** Starts or resumes a system or installed app. Resolves when it has handled that, and rejects if it fails to. */
  async launch(id: string, link?: string): Promise<void> {
    await this.api.call('apps.launch', { id, link })
    await this.#apps.settled()
    const cause = this.#launcher.failureOf(id.trim().toLowerCase())
    if (cause !== undefined) throw new Error(`${id} failed: ${cause}`)
  }

  /** Adds a transport stream file to the fake air, until the TV stops. */
  async addCapture(path: string): Promise<Tuning> {
    const tuning = await addCapture(this.drivers, this.#air.broadcast, this.#air.board, path)
    // The next start will lack it, and so must scan afresh.
    this.#parts.store.saveSettings({ scannedAir: 'changed' })
    return tuning
  }

  /** Makes the core throw. Resolves when the next one has booted. */
  crashCore(): Promise<void> {
    return new Promise((resolve) => {
      const stopListening = this.#core.on('booted', () => {
        stopListening()
        resolve()
      })
      this.#core.tell('core.crash', null)
    })
  }

  async health(): Promise<HealthFigures> {
    const { gatherHealth } = await import('./health/figures.ts')
    const restarts = {
      core: this.#starts.core - 1,
      drivers: this.#starts.drivers - 1,
      liveTv: this.#apps.liveTvRestarts,
    }
    return gatherHealth({ parts: this.#parts, api: this.api, restarts, apps: this.#apps.ids })
  }

  /** Each call has the apps measured for the next, so an app is missing from the first. */
  appMemory(): Promise<AppMemory[]> {
    return this.#apps.memory()
  }

  async screenText(): Promise<string[]> {
    await this.#apps.settled()
    return this.#parts.compositor.text()
  }

  /** The labels of what has the focus. */
  async screenFocus(): Promise<string[]> {
    await this.screenText()
    return this.#parts.compositor.focus()
  }

  async secondDisplayText(): Promise<string[]> {
    await this.#apps.settled()
    return this.#parts.presentations.text()
  }

  /** A PNG of all planes, as the panel shows them, or of the second display. */
  async captureScreen(which: 'screen' | 'secondDisplay' = 'screen'): Promise<Buffer> {
    const { encodePng } = await import('./png.ts')
    await (which === 'screen' ? this.screenText() : this.secondDisplayText())
    const link = this.drivers.connect()
    return encodePng(await link.call(`${which}.capture`, {}).finally(() => link.close()))
  }

  /** The core's recent past, as a file that `yagi replay` reads. */
  flightRecord(): Buffer {
    return this.#tracer.flightRecord()
  }

  async stop(): Promise<void> {
    this.time.stop()
    this.#core.stop()
    this.#tracer.close()
    this.#broadcastApps.run(null)
    this.#apps.stop()
    this.#reviver.cancel()
    this.#screenReader.setVoice(null)
    this.api.failAll({ name: 'AbortError', message: 'The TV was switched off' })
    await stopParts(this.#parts)
  }

  #endApps(): void {
    this.#broadcastApps.run(null)
    this.#apps.endAll('The core was restarted')
  }

  #noteSetUp(isSetUp: boolean): void {
    const { store } = this.#parts
    const { preferences } = store.loadSettings()
    if ((preferences?.isSetUp ?? true) !== isSetUp) store.saveSettings({ preferences: { ...preferences, isSetUp } })
  }

  get #appsServices(): Handlers<AppsServices> {
    return {
      ...this.#launcher.services,
      'apps.runBroadcast': ({ order }) => this.#broadcastApps.run(order),
      'apps.catchUp': async ({ ids }) => {
        await this.#apps.settled(ids)
        await this.#parts.compositor.painted()
      },
      'apps.setVoice': ({ language }) => this.#screenReader.setVoice(language),
    }
  }

  async #sendKey(event: keyof RemoteEvents, key: string): Promise<void> {
    // A release waits for no app: if it were late, a tap would repeat as a hold does.
    this.#lastKeySent = this.#lastKeySent.then(async () => {
      if (event !== 'remote.up') await this.#apps.settled()
      this.#core.tell(event, { key })
    })
    await this.#lastKeySent
    await this.#apps.settled()
    // Live TV hears of a key that the app passes on only after the app has answered.
    await this.#apps.settled()
  }
}
