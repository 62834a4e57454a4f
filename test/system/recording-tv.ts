// A whole TV that records, and the harm that can come to it. ffprobe judges what is left.

import { execFile } from 'node:child_process'
import { existsSync, readFileSync, readdirSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { promisify } from 'node:util'
import type { Test } from 'tap'
import { startTv, type Tv, type TvOptions } from '../../runtime/bench/index.ts'
import { indexPathOf } from '../../runtime/host/tapes/index/tape-index.ts'
import type { Recording } from '../../runtime/protocol/recordings.ts'
import { scratchFile, scratchFolder } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'

const TICKS_PER_MS = 90
const MAX_LOSS_MS = 2000
/** The decoder's buffer keeps the picture about half a second behind the air. */
const PICTURE_LAG_MS = 600
/** The drivers write every 200 ms, and sync at the first write that is 700 ms after the last sync. */
export const UNSYNCED_MS = 900

export interface Kill {
  victim: 'runtime' | 'drivers' | 'both'
  /** How long after the recording is seen to grow. */
  afterMs: number
  /** The tail is cut, or left as the zeros of blocks that were never written. `indexKept` is a fraction. */
  powerCut?: { tailMs: number; tail: 'cut' | 'zeroed'; indexKept: number }
}

export async function ffprobe<Result>(path: string, options: string): Promise<Result> {
  const args = [...`-v quiet -of json ${options}`.split(' '), path]
  return JSON.parse((await promisify(execFile)('ffprobe', args, { maxBuffer: 1 << 26 })).stdout) as Result
}

export async function framesOf(path: string) {
  type Packets = { packets: { pts: number; pos: string; flags: string }[] }
  return (await ffprobe<Packets>(path, '-select_streams v -show_entries packet=pts,pos,flags')).packets
}

export function hasEnded(pid: number): boolean {
  try {
    return /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))
  } catch {
    return true
  }
}

export class RecordingTv {
  readonly dataDir = scratchFolder()
  tv!: Tv
  /** Of the recording that was last begun. */
  id = 0
  /** Where recordings go. */
  folder = join(this.dataDir, 'recordings')

  private constructor(private readonly options: TvOptions) {}

  /** Watching its first channel. */
  static async start(t: Test, options: TvOptions = {}): Promise<RecordingTv> {
    const set = new RecordingTv(options)
    set.tv = await startTv({ ...options, dataDir: set.dataDir })
    t.teardown(() => set.tv.stop())
    await set.tv.tune((await set.tv.scan())[0].number)
    return set
  }

  get path(): string {
    return join(this.folder, readdirSync(this.folder).find((name) => name.endsWith(`(${this.id}).ts`)) ?? 'none')
  }

  async entry(): Promise<Recording | undefined> {
    return (await this.tv.call('recordings.list', {})).find(({ id }) => id === this.id)
  }

  /** For a day. A capture's clock is years behind, so with one the start has to be given. */
  async book(number?: string, startMs = Date.now()): Promise<void> {
    const channel =
      (await this.tv.call('channels.list', {})).find((other) => !number || other.number === number)?.id ?? ''
    const booked = await this.tv.call('recordings.book', { channel, startMs })
    if (!('recording' in booked)) throw new Error('The booking met a conflict')
    this.id = booked.recording.id
  }

  async record(number?: string): Promise<void> {
    await this.book(number)
    await until('two seconds are recorded', async () => ((await this.entry())?.durationMs ?? 0) >= 2000)
  }

  /** Resolves when the picture has moved on. */
  async awaitMotion(): Promise<void> {
    await this.tv.call('sessions.awaitPicture', { session: 0 })
    const first = await this.#pictureTime()
    await until('the picture moves', async () => (await this.#pictureTime()) !== first)
  }

  /** Resolves when the recording has played from there. It then goes back to channel 1. */
  async play(positionMs = 0): Promise<void> {
    const view = await this.tv.call('playback.play', { recording: this.id, positionMs })
    if (view.recording !== this.id) throw new Error(`The recording ${this.id} is not what plays`)
    await this.awaitMotion()
    await this.tv.tune(1)
  }

  /** Kills the TV as it records what it shows, and checks all that is promised. Gives the time that was lost. */
  async survive(t: Test, { victim, afterMs, powerCut }: Kill): Promise<number> {
    await pause(afterMs)
    const { path } = this
    const { runtime, drivers } = this.tv.pids
    const shownPts = await this.#pictureTime()
    if (victim !== 'runtime') process.kill(drivers, 'SIGKILL')
    if (victim !== 'drivers') process.kill(runtime, 'SIGKILL')
    // New drivers carry on with the file at once.
    const leftBytes = statSync(path).size
    await until('the drivers have ended', () => hasEnded(drivers))
    if (victim !== 'drivers') await this.tv.stop()
    if (powerCut) await cutPower(path, powerCut)
    const part = scratchFile(`part-${runtime}.ts`, readFileSync(path).subarray(0, leftBytes))
    if (victim !== 'drivers') this.tv = await startTv({ ...this.options, dataDir: this.dataDir })

    const frames = await framesOf(part)
    // Timestamps start again with each run of the TV, so only the last run's can be compared.
    const lostMs = (shownPts - frames[frames.length - 1].pts) / TICKS_PER_MS + PICTURE_LAG_MS
    t.ok(lostMs <= MAX_LOSS_MS, `it lacks at most its last 2 s: ${Math.round(lostMs)} ms`)
    await until('it is listed as recording, with its length', async () => {
      const entry = await this.entry()
      return entry?.state === 'recording' && entry.durationMs >= frames.length * 40 * 0.8
    })
    const grownFrom = frames.length
    await until('recording goes on', async () => (await framesOf(path)).length > grownFrom + UNSYNCED_MS / 40 + 5)
    await t.resolves(this.play(Math.max(0, frames.length * 40 - 2000)), 'it plays from before the kill')
    return lostMs
  }

  #pictureTime(): Promise<number> {
    return until(
      'there is a picture',
      async () => (await this.tv.callDrivers('decoder.status', { decoder: 0 })).pts,
    ).then(Number)
  }
}

async function cutPower(path: string, { tailMs, tail, indexKept }: NonNullable<Kill['powerCut']>): Promise<void> {
  const frames = await framesOf(path)
  const bytes = readFileSync(path)
  // A disk keeps whole sectors, which end in the middle of packets.
  const kept = Math.ceil(Number(frames[frames.length - 1 - Math.floor(tailMs / 40)].pos) / 512) * 512
  writeFileSync(path, tail === 'cut' ? bytes.subarray(0, kept) : bytes.fill(0, Math.min(kept, bytes.length)))
  const index = indexPathOf(path)
  if (indexKept === 0) rmSync(index, { force: true })
  else if (existsSync(index)) truncateSync(index, Math.floor(statSync(index).size * indexKept))
}
