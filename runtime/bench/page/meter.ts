import type { TunerHealth } from '../../host/health/figures.ts'
import { PACKET_BYTES } from '../../host/tapes/index/stream-file.ts'
import type { Television } from '../../host/television.ts'
import { faultsOf } from '../faults/injector.ts'
import type { Readings, TunerReading } from './wire.ts'

const INTERVAL_MS = 1000

/** Turns a tuner's counts into rates. Without `before` there are none yet. */
export function readTuner(now: TunerHealth, before: TunerHealth | undefined, elapsedMs: number): TunerReading {
  // The counts start again with each tune.
  const base = before && (before.frequencyHz !== now.frequencyHz || before.packets > now.packets) ? undefined : before
  const rate = (count = 0, earlier = 0): number => (before ? (Math.max(0, count - earlier) * 1000) / elapsedMs : 0)
  const errors = (name: string): number => rate(now.errors[name], base?.errors[name])
  const packets = new Map(base?.pids.map(({ pid, packets }) => [pid, packets]))
  const pids = now.pids
    .map(({ pid, packets: count }) => ({
      pid,
      bitsPerSecond: Math.round(rate(count, packets.get(pid)) * PACKET_BYTES * 8),
    }))
    .filter(({ bitsPerSecond }) => bitsPerSecond)
  const { tuner: id, state, strength, quality, frequencyHz, holders } = now
  const errorsPerSecond = {
    continuity: errors('continuityErrors'),
    transport: errors('transportErrors'),
    crc: errors('crcErrors'),
  }
  return { id, state, strength, quality, frequencyHz, holders, errorsPerSecond, pids }
}

/** Reads the TV once a second for all who follow. With none, nothing is gathered. */
export class Meter {
  readonly #followers = new Set<(readings: Readings) => void>()
  #timer: NodeJS.Timeout | undefined
  #isReading = false
  #last: { atMs: number; tuners: TunerHealth[] } | undefined

  constructor(private readonly tv: Television) {}

  /** Gives the function that stops following. */
  follow(show: (readings: Readings) => void): () => void {
    if (this.#followers.add(show).size === 1) {
      this.#last = undefined
      this.#timer = setInterval(() => void this.#read(), INTERVAL_MS)
      void this.#read()
    }
    return () => {
      this.#followers.delete(show)
      if (!this.#followers.size) clearInterval(this.#timer)
    }
  }

  async #read(): Promise<void> {
    if (this.#isReading) return
    this.#isReading = true
    try {
      const apps = await this.tv.appMemory()
      const health = await this.tv.health()
      const [last, atMs] = [this.#last, performance.now()]
      this.#last = { atMs, tuners: health.tuners }
      // A rate needs two readings.
      if (!last) return
      const tuners = health.tuners.map((tuner, index) => readTuner(tuner, last.tuners[index], atMs - last.atMs))
      const readings = { tuners, apps, faults: faultsOf(this.tv).list() }
      for (const show of this.#followers) show(readings)
    } catch {
      // The TV is stopping, or an app failed to start. The next reading is a second away.
    } finally {
      this.#isReading = false
    }
  }
}
