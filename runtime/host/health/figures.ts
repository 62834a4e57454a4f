// How the TV is doing. The page's plots and Prometheus read the same figures.

import { readdir, readFile } from 'node:fs/promises'
import type { ApiMethods } from '../../protocol/api.ts'
import type { Caller } from '../../protocol/calls.ts'
import type { DecoderStatus, TunerStatus } from '../../protocol/drivers.ts'
import type { TunerUse } from '../../protocol/viewing.ts'
import type { Reception } from '../parser/live-parsers.ts'
import type { Parts } from '../parts.ts'

/** A core or a daemon that is being restarted must not keep the other figures back. */
const PATIENCE_MS = 1000

/** The counts are of the multiplex now received, and start again with each tune. */
export interface TunerHealth extends Omit<TunerStatus, 'tag'>, Omit<TunerUse, 'tuner'>, Reception {}

export interface ProcessHealth {
  residentBytes: number
  openFiles: number
}

export interface HealthFigures {
  uptimeMs: number
  /** Whether it answered. The figures that only it can give are otherwise left out. */
  isUp: { core: boolean; drivers: boolean }
  restarts: { core: number; drivers: number; liveTv: number }
  processes: { runtime?: ProcessHealth; drivers?: ProcessHealth }
  /** Of the host's main thread. */
  heapBytes: number
  tuners: TunerHealth[]
  decoders: DecoderStatus[]
  /** How many are being written. */
  recordings: number
  /** The ids of those that are running. */
  apps: string[]
}

export interface HealthSources extends Pick<HealthFigures, 'restarts' | 'apps'> {
  parts: Parts
  api: Caller<ApiMethods>
}

function inTime<Result>(answer: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE_MS, undefined)
    void answer.then(resolve, () => resolve(undefined)).finally(() => clearTimeout(timer))
  })
}

/** Undefined for one that has ended. */
async function readProcess(pid: number): Promise<ProcessHealth | undefined> {
  try {
    const [, kilobytes] = /^VmRSS:\s*(\d+)/m.exec(await readFile(`/proc/${pid}/status`, 'utf8')) ?? [0, 0]
    return { residentBytes: Number(kilobytes) * 1024, openFiles: (await readdir(`/proc/${pid}/fd`)).length }
  } catch {
    return undefined
  }
}

export async function gatherHealth({ parts, api, restarts, apps }: HealthSources): Promise<HealthFigures> {
  const { drivers, parsers, tapes, machine } = parts
  const { hardware } = await machine
  const uses = await inTime(api.call('tuners.uses', {}))
  const [tuners, decoders] =
    (await inTime(
      Promise.all([
        Promise.all((uses ?? hardware.tuners).map((_, tuner) => drivers.call('tuner.status', { tuner }))),
        Promise.all(
          Array.from({ length: hardware.decoders }, (_, decoder) => drivers.call('decoder.status', { decoder })),
        ),
      ]),
    )) ?? []
  return {
    uptimeMs: Math.round(performance.now()),
    isUp: { core: uses !== undefined, drivers: tuners !== undefined },
    restarts,
    processes: { runtime: await readProcess(process.pid), drivers: await readProcess(drivers.pid) },
    heapBytes: process.memoryUsage().heapUsed,
    tuners: (tuners ?? []).map(({ tuner, state, strength, quality, lockTimeMs }) => ({
      tuner,
      state,
      strength,
      quality,
      lockTimeMs,
      holders: uses?.[tuner]?.holders ?? [],
      frequencyHz: uses?.[tuner]?.frequencyHz ?? null,
      ...parsers.receptionOf(tuner),
    })),
    decoders: decoders ?? [],
    recordings: tapes.recordingsUnderWay.length,
    apps,
  }
}
