import { PERMISSIONS, type ApiMethods, type Permission } from '../protocol/api.ts'
import type { LogLevel } from '../protocol/app.ts'
import { SCRIPT_ID, type RemoteEvents } from '../protocol/apps.ts'
import { Caller } from '../protocol/calls.ts'
import type { KnownMultiplex } from '../protocol/core.ts'
import { DEFAULT_APP_LIMITS, type AppIdentity } from '../protocol/identity.ts'
import { putOnAir, type Broadcast } from './air/broadcast.ts'
import { Apps } from './apps/apps.ts'
import { Launcher } from './apps/launcher.ts'
import { insertCam } from './board/cam.ts'
import type { Board } from './board/profile.ts'
import { followRemote } from './drivers/remote.ts'
import { DEVICE_EVENTS, Drivers } from './drivers/supervisor.ts'
import { messageOf } from './files.ts'
import { Library } from './library/library.ts'
import { Maintenance } from './maintenance/maintenance.ts'
import { finishReset } from './maintenance/reset.ts'
import { InstalledApps } from './packages/installed.ts'
import type { Manifest } from './packages/manifest.ts'
import { Compositor } from './painter/compositor.ts'
import { LiveParsers, PARSER_EVENTS } from './parser/live-parsers.ts'
import { Players } from './player/players.ts'
import { CoreRealm } from './realms/core-realm.ts'
import { hostForCore, type ServiceParts } from './services.ts'
import { Store } from './store/store.ts'
import { Subtitles } from './subtitles/subtitles.ts'
import { TAPE_EVENTS, Tapes } from './tapes/tapes.ts'

export interface TelevisionOptions {
  board: Board
  broadcast: Broadcast
  dataDir: string
  /** Takes warnings, a line each. */
  log: (text: string) => void
  /** Stops this TV and starts another, where the board has no updater to restart it. */
  restart?: () => void
}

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
  /** The core's API, with every permission. */
  readonly api: Caller<ApiMethods>
  readonly #store: Store
  readonly #library: Library
  readonly #maintenance: Maintenance
  readonly #tapes: Tapes
  readonly #players: Players
  readonly #parsers: LiveParsers
  readonly #subtitles: Subtitles
  readonly #compositor: Compositor
  readonly #core: CoreRealm
  readonly #apps: Apps
  readonly #installed: InstalledApps
  readonly #launcher: Launcher
  readonly #machine: ServiceParts['machine']
  /** Keys reach the core in the order that they were pressed. */
  #lastKeySent = Promise.resolve()

  static async start(options: TelevisionOptions): Promise<Television> {
    finishReset(options.dataDir)
    const tv = new Television(options)
    try {
      await Promise.all([tv.#machine, tv.#core.start()])
    } catch (error) {
      await tv.stop()
      throw error
    }
    void tv.#apps.keepLiveTvRunning()
    tv.#apps
      .settled()
      .then(() => tv.#maintenance.confirmStart())
      .catch((error: unknown) => options.log(messageOf(error)))
    return tv
  }

  private constructor({ board, broadcast, dataDir, log, restart }: TelevisionOptions) {
    const store = (this.#store = new Store(dataDir, log))
    let onAirSinceMs: number | undefined
    let multiplexes: KnownMultiplex[] = []
    const drivers = (this.drivers = new Drivers({
      board,
      log,
      async prepare(link) {
        onAirSinceMs ??= performance.now()
        multiplexes = await putOnAir(link, broadcast, performance.now() - onAirSinceMs)
        await insertCam(link, board.cam)
      },
    }))
    const machine = (this.#machine = drivers.start().then((hardware) => {
      if (!hardware.capabilities.includes('decode'))
        log("FFmpeg's libraries are missing, so there is no picture or sound; run `yagi doctor`")
      return {
        hardware,
        sharing: board.sharing,
        country: board.country,
        trustsWallClock: board.trustsWallClock,
        air: { id: broadcast.id, multiplexes },
      }
    }))
    const parsers = (this.#parsers = new LiveParsers(drivers, store.guide))
    const compositor = (this.#compositor = new Compositor(drivers, board.display))
    const subtitles = (this.#subtitles = new Subtitles(drivers, compositor))
    const library: Library = (this.#library = new Library({
      store,
      dataDir,
      storage: board.storage,
      measure: (tape) => tapes.measure(tape),
      log,
    }))
    const tapes = (this.#tapes = new Tapes({ drivers, places: library.places }))
    const players = (this.#players = new Players({ drivers, tapes, subtitles }))
    const folders = [board.storage, ...board.storage.removable].map(({ folder }) => folder)
    const maintenance = (this.#maintenance = new Maintenance({ updater: board.updater, dataDir, folders, restart }))
    const core = (this.#core = new CoreRealm(
      hostForCore({
        drivers,
        parsers,
        subtitles,
        store,
        library,
        maintenance,
        tapes,
        players,
        compositor,
        apps: () => this.#launcher.services,
        machine,
        log,
      }),
    ))
    this.#apps = new Apps({ core, compositor, limits: { ...DEFAULT_APP_LIMITS, ...board.apps }, dataDir, log })
    this.#installed = new InstalledApps(dataDir, board.trustedKeys)
    this.#launcher = new Launcher(this.#installed, this.#apps, core, log)

    for (const name of DEVICE_EVENTS) drivers.on(name, (data) => core.tell(name, data))
    drivers.on('restarted', () => core.tell('drivers.restarted', null))
    followRemote(drivers, board.keys, this, log)
    for (const name of PARSER_EVENTS) parsers.on(name, (data) => core.tell(name, data))
    for (const name of TAPE_EVENTS) tapes.on(name, (data) => core.tell(name, data))
    players.on('player.moved', (move) => core.tell('player.moved', move))
    library.on('library.disksChanged', (disks) => core.tell('library.disksChanged', disks))
    maintenance.on('maintenance.progressed', (progress) => core.tell('maintenance.progressed', progress))
    compositor.on('client.videoPlaced', (placement) => core.tell('client.videoPlaced', placement))
    core.on('booted', () => compositor.repeatPlacements())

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

  /** Starts or resumes an installed app. Resolves when it has handled that, and rejects if it fails to. */
  async launch(id: string, link?: string): Promise<void> {
    await this.api.call('apps.launch', { id, link })
    await this.#apps.settled()
    const cause = this.#launcher.failureOf(id.trim().toLowerCase())
    if (cause !== undefined) throw new Error(`${id} failed: ${cause}`)
  }

  async screenText(): Promise<string[]> {
    await this.#apps.settled()
    return this.#compositor.text()
  }

  /** A PNG of all planes, as the panel shows them. */
  async captureScreen(): Promise<Buffer> {
    const { encodePng } = await import('./png.ts')
    await this.screenText()
    const link = this.drivers.connect()
    return encodePng(await link.call('screen.capture', {}).finally(() => link.close()))
  }

  async stop(): Promise<void> {
    this.#core.stop()
    this.#apps.stop()
    this.api.failAll({ name: 'AbortError', message: 'The TV was switched off' })
    await Promise.all([this.#parsers.stopAll(), this.#subtitles.stopAll(), this.#players.stopAll()])
    await this.#tapes.stopAll()
    await this.drivers.stop()
    await this.#library.close()
    this.#store.close()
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
