import { DriverError, type DriverLink } from '../../host/drivers/link.ts'
import type { Drivers } from '../../host/drivers/supervisor.ts'
import { DRIVER_ERRORS } from '../../protocol/drivers.ts'
import { packOutput, type MonitorState } from './wire.ts'

/** After a connection is lost while the daemon lives on, when no restart will be announced. */
const RETRY_MS = 1000

/** Pictures and sound come packed for the wire, once for all watchers. */
export interface Watcher {
  showState(state: MonitorState): void
  showPicture(message: Uint8Array): void
  playSound(message: Uint8Array): void
}

/** Shares the drivers' monitor among watchers. With none there is no connection, so the daemon encodes nothing. */
export class Monitor {
  readonly #watchers = new Set<Watcher>()
  #link: DriverLink | undefined
  #state: MonitorState | undefined
  /** For a newcomer, as a still screen sends no more. */
  #lastPicture: Uint8Array | undefined
  #retry: NodeJS.Timeout | undefined

  constructor(private readonly drivers: Drivers) {
    drivers.on('restarted', () => {
      if (this.#watchers.size) void this.#connect()
    })
  }

  get watcherCount(): number {
    return this.#watchers.size
  }

  add(watcher: Watcher): void {
    this.#watchers.add(watcher)
    if (this.#state) watcher.showState(this.#state)
    if (this.#lastPicture) watcher.showPicture(this.#lastPicture)
    if (this.#watchers.size === 1) void this.#connect()
  }

  remove(watcher: Watcher): void {
    this.#watchers.delete(watcher)
    if (this.#watchers.size) return
    this.#disconnect()
    this.#state = undefined
  }

  async #connect(): Promise<void> {
    this.#disconnect()
    let link: DriverLink | undefined
    try {
      link = this.#link = this.drivers.connect()
      this.#relay(link)
      await link.call('monitor.start', {})
      if (link === this.#link) this.#setState('live')
    } catch (error) {
      if (link !== this.#link) return
      if (!isUnsupported(error)) return this.#connectLater()
      this.#disconnect()
      this.#setState('unsupported')
    }
  }

  #relay(link: DriverLink): void {
    link.on('monitor.picture', ({ timeUs, jpeg }) => {
      if (link !== this.#link) return
      this.#lastPicture = packOutput({ kind: 'picture', timeUs, bytes: jpeg })
      for (const watcher of this.#watchers) watcher.showPicture(this.#lastPicture)
    })
    link.on('monitor.sound', ({ timeUs, pcm }) => {
      const message = packOutput({ kind: 'sound', timeUs, bytes: pcm })
      for (const watcher of this.#watchers) watcher.playSound(message)
    })
    link.on('closed', () => {
      if (link === this.#link) this.#connectLater()
    })
  }

  #connectLater(): void {
    this.#disconnect()
    this.#setState('restarting')
    this.#retry = setTimeout(() => void this.#connect(), RETRY_MS)
  }

  #disconnect(): void {
    const link = this.#link
    this.#link = this.#lastPicture = undefined
    clearTimeout(this.#retry)
    link?.close()
  }

  #setState(state: MonitorState): void {
    if (state === this.#state) return
    this.#state = state
    for (const watcher of this.#watchers) watcher.showState(state)
  }
}

/** The monitor is optional: a board's drivers may not know the method at all. */
function isUnsupported(error: unknown): boolean {
  return (
    error instanceof DriverError &&
    (error.code === DRIVER_ERRORS.unsupported || error.code === DRIVER_ERRORS.unknownMethod)
  )
}
