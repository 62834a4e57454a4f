import { rmSync } from 'node:fs'
import { Emitter, type ParamsOf, type ResultOf } from '../../protocol/calls.ts'
import type { DriverEvents, DriverMethods, Hardware } from '../../protocol/drivers.ts'
import { messageOf } from '../files.ts'
import { Backoff } from '../backoff.ts'
import type { Log } from '../log/logbook.ts'
import { startDaemon, type Daemon, type DaemonBoard } from './daemon.ts'
import { DriverLink, driversGone, type DriverAddress } from './link.ts'

/** How often the daemon is asked something, so that a hung one is noticed while the viewer only watches. */
const HEARTBEAT_MS = 2000
/** The question feeds the board's watchdog, so that a hung host is noticed too. */
const WATCHDOG_MS = 60_000

export const DEVICE_EVENTS = [
  'tuner.changed',
  'tuner.added',
  'decoder.changed',
  'ci.changed',
  'ci.received',
  'power.woke',
  'passthrough.changed',
  'secondDisplay.changed',
] as const

export interface DriverSetup {
  board: DaemonBoard
  /** Run on each new daemon, before anything else may call it. */
  prepare(link: DriverLink): Promise<void>
  log: Log
}

interface Running {
  daemon: Daemon
  link: DriverLink
}

/** Keeps a driver daemon running: one that dies or stops answering is replaced. */
export class Drivers extends Emitter<
  Pick<DriverEvents, (typeof DEVICE_EVENTS)[number] | 'tape.changed' | 'input.key'> & { restarted: null }
> {
  #running: Running | undefined
  #starting: Promise<unknown> = Promise.resolve()
  #isStopped = false
  readonly #backoff = new Backoff()

  constructor(private readonly setup: DriverSetup) {
    super()
  }

  /** 0 between one daemon and the next. */
  get pid(): number {
    return this.#running?.daemon.pid ?? 0
  }

  get address(): DriverAddress {
    if (!this.#running) throw driversGone()
    return this.#running.daemon.address
  }

  start(): Promise<Hardware> {
    const starting = this.#launch()
    this.#starting = starting.catch(() => {})
    return starting
  }

  call<Name extends keyof DriverMethods>(
    method: Name,
    params: ParamsOf<DriverMethods[Name]>,
  ): Promise<ResultOf<DriverMethods[Name]>> {
    return this.#running?.link.call(method, params) ?? Promise.reject(driversGone())
  }

  /** A connection of its own, for bulk data that must not delay replies. It ends with this daemon. */
  connect(): DriverLink {
    return new DriverLink(this.address)
  }

  async stop(): Promise<void> {
    this.#isStopped = true
    this.#backoff.cancel()
    await this.#starting
    await this.#running?.daemon.stop()
  }

  async #launch(): Promise<Hardware> {
    const daemon = await startDaemon(this.setup.board, (text) => this.setup.log(text))
    const link = new DriverLink(daemon.address, { events: true })
    try {
      const hardware = await link.hardware
      await this.setup.prepare(link)
      this.#adopt({ daemon, link })
      return hardware
    } catch (error) {
      await daemon.stop()
      throw error
    }
  }

  #adopt(running: Running): void {
    const { daemon, link } = (this.#running = running)
    for (const name of DEVICE_EVENTS) link.on(name, (data) => this.emit(name, data))
    link.on('tape.changed', (status) => this.emit('tape.changed', status))
    link.on('input.key', (key) => this.emit('input.key', key))
    link.on('timeout', () => daemon.kill())
    link.on('closed', () => void daemon.stop())
    const heartbeat = setInterval(
      () => void link.call('power.feedWatchdog', { timeoutMs: WATCHDOG_MS }).catch(() => {}),
      HEARTBEAT_MS,
    )
    void daemon.exited.then((cause) => {
      clearInterval(heartbeat)
      if ('path' in daemon.address) rmSync(daemon.address.path, { force: true })
      this.#running = undefined
      this.#restart(`The drivers ended (${cause})`)
    })
  }

  #restart(reason: string): void {
    if (this.#isStopped) return
    this.setup.log(`${reason}; restarting them`, 'error')
    this.#backoff.retry(() => {
      this.start().then(
        () => this.emit('restarted', null),
        (error: unknown) => this.#restart(messageOf(error)),
      )
    })
  }
}
