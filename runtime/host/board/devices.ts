// The `devices` part of a board profile: which of the kernel's devices take the place of fakes.

import { existsSync, readdirSync } from 'node:fs'
import * as v from 'valibot'
import { flag, record, text } from './fields.ts'

const AUTO = 'auto'
const MAX_LISTED = 16

const orAuto = v.pipe(
  text,
  v.transform((name) => (name.toLowerCase() === AUTO ? AUTO : name)),
)
const path = v.pipe(orAuto, v.regex(/^(auto|\/[^\0]+)$/, "must be auto, or a device's whole path"))
const frontEnd = v.pipe(
  v.union([v.pipe(v.number(), v.transform(String)), orAuto], 'must be text or a number'),
  v.regex(/^(auto|\d{1,2}(\.\d{1,2})?)$/, 'must be auto, an adapter such as "0", or a front end such as "0.1"'),
)

function oneOrMore(item: v.GenericSchema<unknown, string>): v.GenericSchema<unknown, string[]> {
  const one = v.pipe(item, v.transform(Array.of<string>))
  const list = v.pipe(
    v.array(item),
    v.maxLength(MAX_LISTED, `holds at most ${MAX_LISTED} devices`),
    v.check((names) => new Set(names).size === names.length, 'must not name a device twice'),
    v.check((names) => names.length === 1 || !names.includes(AUTO), 'must be auto or a list of devices, not both'),
  )
  return v.lazy((written) => (Array.isArray(written) ? list : one))
}

export const devicesSchema = record({
  tuners: v.optional(oneOrMore(frontEnd)),
  ca: v.optional(path),
  display: v.optional(path),
  sound: v.optional(orAuto),
  hardwareDecoding: v.optional(flag),
  remote: v.optional(oneOrMore(path)),
  suspend: v.optional(flag),
  watchdog: v.optional(path),
})

export type Devices = v.InferOutput<typeof devicesSchema>

const OPTIONS: Record<keyof Devices, [option: string, what: string]> = {
  tuners: ['linux-tuner', 'the tuner'],
  ca: ['linux-ca', 'the CI slot'],
  display: ['kms', 'the display'],
  sound: ['alsa', 'the sound device'],
  hardwareDecoding: ['hardware-decoding', 'hardware decoding'],
  remote: ['evdev', 'the remote control'],
  suspend: ['linux-power', 'suspend and the wake-up alarm'],
  watchdog: ['watchdog', 'the watchdog'],
}

export interface DeviceRequest {
  what: string
  /** Asks the daemon for it. */
  argument: string
}

export function deviceRequests(devices: Devices = {}): DeviceRequest[] {
  return Object.entries(OPTIONS).flatMap(([setting, [option, what]]) => {
    const value = devices[setting as keyof Devices]
    if (value === true) return { what, argument: `--${option}` }
    return [value || []].flat().map((name) => ({ what: `${what} (${name})`, argument: `--${option}=${name}` }))
  })
}

/** Whether the board will start with one of the kernel's tuners. */
export function hasRealTuner({ tuners = [] }: Devices): boolean {
  if (!tuners.includes(AUTO)) return tuners.length > 0
  const folder = `${process.env.YAGI_DEVICE_ROOT ?? ''}/dev/dvb`
  return existsSync(folder) && readdirSync(folder).some((adapter) => existsSync(`${folder}/${adapter}/frontend0`))
}
