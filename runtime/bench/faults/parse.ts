import * as v from 'valibot'
import { flag, oneOf, record, text, whole } from '../../host/board/fields.ts'
import { TUNING_RANGES } from '../../protocol/tuning.ts'
import type { Fault, FaultKind, FaultSettings } from './kinds.ts'

const HOUR_MS = 3_600_000
const MAX_JUMP_MS = 3650 * 24 * HOUR_MS

function share(most: number): v.GenericSchema<number> {
  const message = `must be a number from 0 to ${most}`
  return v.pipe(v.number(message), v.minValue(0, message), v.maxValue(most, message))
}

const level = v.optional(whole(0, 100))
const byMs = whole(-MAX_JUMP_MS, MAX_JUMP_MS)
const onAir = { frequencyHz: v.optional(whole(...TUNING_RANGES.frequencyHz)) }
const random = { ...onAir, pid: v.optional(whole(0, 0x1fff)), seed: v.optional(whole(0, 2 ** 32 - 1)) }
const inTuner = { tuner: v.optional(whole(0, 15)) }

const SCHEMAS: { [Kind in FaultKind]: v.GenericSchema<unknown, FaultSettings[Kind]> } = {
  fade: record({ ...onAir, strength: level, quality: level, overMs: v.optional(whole(0, HOUR_MS)) }),
  loseSignal: record(onAir),
  bitErrors: record({ rate: share(0.01), ...random, isMarked: v.optional(flag) }),
  losePackets: record({ rate: share(1), ...random, burst: v.optional(whole(1, 100_000)) }),
  slowLock: record({ ...inTuner, lockMs: whole(1, 60_000) }),
  failLock: record(inTuner),
  pullTuner: record(inTuner),
  pullModule: record({ slot: v.optional(whole(0, 3)) }),
  disk: record({ state: oneOf(['full', 'slow', 'removed', 'broken']), folder: v.optional(text) }),
  jumpClock: record({ ...onAir, byMs }),
  jumpSystemClock: record({ byMs }),
  slowDrivers: record({ delayMs: whole(1, 4000) }),
  hangDrivers: record({}),
  killDrivers: record({}),
}

export function parseFault(fault: unknown): Fault {
  const { kind, ...settings } = { ...(fault as { kind?: FaultKind }) }
  if (typeof kind !== 'string' || !Object.hasOwn(SCHEMAS, kind))
    throw new TypeError(`A fault's kind must be one of ${Object.keys(SCHEMAS).join(', ')}`)
  const result = v.safeParse(SCHEMAS[kind], settings, { abortEarly: true })
  if (result.success) return { kind, ...result.output } as Fault
  const [issue] = result.issues
  throw new TypeError(`In ${kind}, ${v.getDotPath(issue)} ${issue.message}`)
}
