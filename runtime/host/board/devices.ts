// The `devices` part of a board profile: which of the kernel's devices take the place of fakes.

import { readdirSync, statSync } from 'node:fs'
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

function nodesIn(path: string): string[] {
  const folder = `${process.env.YAGI_DEVICE_ROOT ?? ''}${path}`
  return statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder) : []
}

const hasDvbNode = (name: string): boolean =>
  nodesIn('/dev/dvb').some((adapter) => nodesIn(`/dev/dvb/${adapter}`).includes(name))

/** Whether the board will start with one of the kernel's tuners. */
export function hasRealTuner({ tuners = [] }: Devices): boolean {
  return tuners.includes(AUTO) ? hasDvbNode('frontend0') : tuners.length > 0
}

/** Most boards lack these two, so the daemon does without them in silence. */
export function quietAbsence({ argument }: DeviceRequest): string | undefined {
  if (argument === `--linux-ca=${AUTO}` && !hasDvbNode('ca0'))
    return 'There is no /dev/dvb/adapter*/ca0: scrambled channels need a tuner with a CI slot'
  if (argument === '--hardware-decoding' && !nodesIn('/dev').some((name) => /^video\d+$/.test(name)))
    return "There is no /dev/video*, so decoding is in software: load the decoder's driver, if the board has one"
  return undefined
}
