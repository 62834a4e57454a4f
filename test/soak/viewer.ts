// A restless viewer, and all that goes wrong around them. The same seed gives the same deeds.

import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import type { Tv } from '../../runtime/bench/index.ts'
import type { Fault } from '../../runtime/bench/faults/kinds.ts'
import { until } from '../fixtures/until.ts'
import { framesOf } from '../system/recording-tv.ts'

const PATIENCE_MS = 90_000
const KEPT_RECORDINGS = 3
const CLEAR_TV = ['1', '2', '3', '4', '5', '6']
const APPS = ['home', 'guide', 'settings', 'recordings']
const SCRIPTS = ['await navigator.tv.getSources(); close()', 'throw new Error("on purpose")']
const FAULTS: Fault[] = [
  { kind: 'fade', quality: 10, overMs: 300 },
  { kind: 'loseSignal' },
  { kind: 'bitErrors', rate: 1e-4 },
  { kind: 'bitErrors', rate: 1e-4, isMarked: false },
  { kind: 'losePackets', rate: 0.05, burst: 7 },
  { kind: 'slowLock', lockMs: 800 },
  { kind: 'failLock', tuner: 0 },
  { kind: 'pullTuner', tuner: 0 },
  { kind: 'pullTuner', tuner: 1 },
  { kind: 'pullModule' },
  { kind: 'disk', state: 'full' },
  { kind: 'disk', state: 'broken' },
  { kind: 'jumpClock', byMs: 3_600_000 },
  { kind: 'slowDrivers', delayMs: 5 },
]

export class Viewer {
  readonly done = { changes: 0, faults: 0, apps: 0, recordings: 0, core: 0, drivers: 0 }
  /** By id, the size at which each was closed. */
  readonly #recorded = new Map<number, number>()
  #state: number

  constructor(
    private readonly tv: Tv,
    private readonly channels: { id: string; number: string }[],
    private readonly dataDir: string,
    seed: number,
  ) {
    this.#state = seed
  }

  /** So many channel changes, during one recording. It ends on channel 1, with no fault in force. */
  async round(changes: number, mayRestart: boolean): Promise<void> {
    const { tv } = this
    const recording = await this.#record()
    let sizeBytes = this.#sizeOf(recording)
    for (let change = 0; change < changes; change++) {
      if (this.#chance(0.05)) await this.#addFault()
      if (this.#chance(0.15)) await tv.faults.clear()
      if (this.#chance(0.03)) await this.#useApp()
      if (this.#chance(0.02) && mayRestart) await this.#restart()
      await this.#changeChannel()
      if (this.#sizeOf(recording) < sizeBytes) throw new Error(`Recording ${recording} has shrunk`)
      sizeBytes = this.#sizeOf(recording)
    }
    await tv.faults.clear()
    await tv.call('recordings.stop', { recording })
    await this.#checkRecordings(recording)
    await this.#watch('1')
  }

  /** Park and Miller's generator. */
  #random(): number {
    return (this.#state = (this.#state * 48_271) % 0x7fffffff) / 0x7fffffff
  }

  #chance(share: number): boolean {
    return this.#random() < share
  }

  #pick<Item>(items: Item[]): Item {
    return items[Math.floor(this.#random() * items.length)]
  }

  async #watch(number: string): Promise<void> {
    await until(
      `channel ${number} has a picture`,
      () =>
        this.tv.tune(number).then(
          () => true,
          () => false,
        ),
      PATIENCE_MS,
    )
  }

  /** Most changes are too quick for a picture, as when a key is held. */
  async #changeChannel(): Promise<void> {
    const [way, channel, clear] = [this.#random(), this.#pick(this.channels), this.#pick(CLEAR_TV)]
    if (way < 0.4) await this.tv.remote.press(way < 0.25 ? 'ChannelUp' : 'ChannelDown')
    else if (way < 0.85 || (await this.tv.faults.list()).length)
      await this.tv.call('sessions.tune', { channel: channel.id })
    else await this.#watch(clear)
    this.done.changes++
  }

  async #addFault(): Promise<void> {
    const fault = this.#pick(FAULTS)
    if ((await this.tv.faults.list()).some(({ kind }) => kind === fault.kind)) return
    await this.tv.faults.apply(fault)
    this.done.faults++
  }

  async #useApp(): Promise<void> {
    if (this.#chance(0.3)) await this.tv.exec(this.#pick(SCRIPTS))
    else {
      await this.tv.launch(this.#pick(APPS))
      await this.tv.remote.press('ArrowDown')
      await this.tv.launch('live-tv')
    }
    this.done.apps++
  }

  async #restart(): Promise<void> {
    const part = this.#pick(['core', 'drivers'] as const)
    if (part === 'core') await this.tv.crashCore()
    else await (await this.tv.faults.killDrivers()).clear()
    await until('live TV is back', async () => (await this.tv.health()).apps.includes('live-tv'), PATIENCE_MS)
    this.done[part]++
  }

  async #record(): Promise<number> {
    const number = this.#pick(CLEAR_TV)
    const channel = this.channels.find((other) => other.number === number)?.id ?? ''
    const booked = await this.tv.call('recordings.book', { channel })
    if (!('recording' in booked)) throw new Error(`Channel ${number} could not be recorded`)
    const { id } = booked.recording
    const hasBegun = async () =>
      (await this.tv.call('recordings.list', {})).some((entry) => entry.id === id && entry.durationMs > 0)
    await until(`recording ${id} has begun`, hasBegun, PATIENCE_MS)
    this.done.recordings++
    return id
  }

  #pathOf(id: number): string {
    const folder = join(this.dataDir, 'recordings')
    const name = readdirSync(folder).find((other) => other.endsWith(`(${id}).ts`))
    if (!name) throw new Error(`Recording ${id} has lost its file`)
    return join(folder, name)
  }

  #sizeOf(id: number): number {
    return statSync(this.#pathOf(id)).size
  }

  /** The oldest are then deleted, so that the disk does not fill. */
  async #checkRecordings(latest: number): Promise<void> {
    if (!(await framesOf(this.#pathOf(latest))).length) throw new Error(`Recording ${latest} holds no picture`)
    this.#recorded.set(latest, this.#sizeOf(latest))
    const listed = await this.tv.call('recordings.list', {})
    for (const [id, sizeBytes] of this.#recorded) {
      if (!listed.some((entry) => entry.id === id)) throw new Error(`Recording ${id} is no longer listed`)
      if (this.#sizeOf(id) < sizeBytes) throw new Error(`Recording ${id} has shrunk`)
    }
    for (const recording of [...this.#recorded.keys()].slice(0, -KEPT_RECORDINGS)) {
      await this.tv.call('recordings.remove', { recording })
      this.#recorded.delete(recording)
    }
  }
}
