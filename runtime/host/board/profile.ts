// Board profiles: the file that says what hardware a TV has. docs/boards.md describes it.

import { existsSync, readdirSync } from 'node:fs'
import { homedir } from 'node:os'
import { basename, dirname, resolve } from 'node:path'
import * as v from 'valibot'
import { DEFAULT_APP_LIMITS, type AppLimits } from '../../protocol/identity.ts'
import { DEFAULT_PRIORITIES, QUALITIES, type Quality, type Sharing, type Use } from '../../protocol/resources.ts'
import { parseJson, readTextFile } from '../files.ts'
import { projectPath } from '../paths.ts'
import { camSchema } from './cam.ts'
import { address, castSchema, type CastProfile } from './cast.ts'
import { devicesSchema, hasRealTuner } from './devices.ts'
import { TUNING_FIELDS, flag, oneOf, record, text, whole } from './fields.ts'
import { keysSchema } from './key-map.ts'
import { storageSchema } from './storage.ts'

const MAX_PROFILE_BYTES = 256 * 1024
/** 1 GB of heap is as much as a 32-bit Wasm instance can be relied on to reach. */
const MAX_APP_LIMIT = 1 << 30
const MAX_DECODERS = 4
const PROFILES = projectPath('board/profiles')

const tuner = record({
  deliverySystems: v.pipe(v.array(TUNING_FIELDS.deliverySystem, 'must be a list'), v.nonEmpty('must not be empty')),
  lockTimeMs: v.optional(whole(0, 2500), 100),
  isStandIn: v.optional(flag),
})
const multiplex = v.pipe(
  record({
    ...TUNING_FIELDS,
    path: v.optional(text),
    udp: v.optional(record({ address: v.optional(text, '127.0.0.1'), port: whole(1, 65_535) })),
  }),
  v.check(({ path, udp }) => !path !== !udp, 'needs either path or udp'),
)

const passthroughs = v.pipe(
  v.array(
    v.pipe(text, v.toLowerCase(), v.regex(/^[a-z\d-]{1,32}$/, 'must be up to 32 letters, digits and hyphens')),
    'must be a list',
  ),
  v.maxLength(8, 'holds at most 8 ports'),
  v.check((names) => new Set(names).size === names.length, 'must not name a port twice'),
)

const updater = record({
  door: text,
  address: v.optional(v.pipe(text, v.url('must be an address'), v.regex(/^https:/i, 'must begin with https:'))),
})

type OptionalNumber = v.OptionalSchema<v.GenericSchema<number>, undefined>
const appLimits = Object.fromEntries(
  Object.keys(DEFAULT_APP_LIMITS).map((name) => [name, v.optional(whole(1, MAX_APP_LIMIT))]),
) as Record<keyof AppLimits, OptionalNumber>

const priorities = Object.fromEntries(
  Object.entries(DEFAULT_PRIORITIES).map(([use, priority]) => [use, v.optional(whole(0, 1000), priority)]),
) as Record<Use, v.OptionalSchema<v.GenericSchema<number>, number>>

const decoderList = v.pipe(
  v.array(record({ quality: oneOf(QUALITIES) })),
  v.check(({ length }) => length >= 1 && length <= MAX_DECODERS, `must list 1 to ${MAX_DECODERS} decoders`),
  v.transform((list) => list.map(({ quality }) => quality)),
  v.check(isBestFirst, 'must list the best first, as the first shows the main picture'),
)
const decoderCount = v.pipe(
  whole(1, MAX_DECODERS),
  v.transform((count) => Array<Quality>(count).fill('uhd')),
)

function isBestFirst(qualities: Quality[]): boolean {
  const grades = qualities.map((quality) => QUALITIES.indexOf(quality))
  return grades.every((grade, index) => grade <= (grades[index - 1] ?? grade))
}

const panelSize = { width: whole(320, 4096), height: whole(180, 4096) }
const displayName = v.pipe(
  text,
  v.maxBytes(64, 'must be up to 64 bytes'),
  v.regex(/^\P{Cc}+$/u, 'must be one line of text'),
)

export const profileSchema = record({
  name: text,
  note: v.optional(text),
  devices: v.optional(devicesSchema),
  keys: v.optional(keysSchema),
  tuners: v.pipe(v.array(tuner, 'must be a list'), v.maxLength(16, 'holds at most 16 tuners')),
  decoders: v.lazy((written) => (Array.isArray(written) ? decoderList : decoderCount)),
  priorities: v.optional(record(priorities), {}),
  slots: whole(0, 4),
  passthroughs: v.optional(passthroughs),
  cam: v.optional(camSchema),
  display: record(panelSize),
  secondDisplay: v.optional(record({ name: displayName, ...panelSize })),
  country: v.pipe(text, v.toUpperCase(), v.regex(/^[A-Z]{2}$/, 'must be a two-letter country code, such as GB')),
  trustsWallClock: v.optional(flag, true),
  storage: storageSchema,
  drivers: v.optional(record({ transport: oneOf(['unix', 'tcp']) }), { transport: 'unix' }),
  cast: castSchema,
  allowsBench: v.optional(flag),
  updater: v.optional(updater),
  metrics: v.optional(record({ address: v.optional(address, '127.0.0.1'), port: whole(1, 65_535) })),
  apps: v.optional(record(appLimits), {}),
  trustedKeys: v.optional(v.pipe(v.array(text, 'must be a list'), v.maxLength(64, 'holds at most 64 keys')), []),
  air: v.optional(v.pipe(v.array(multiplex, 'must be a list'), v.maxLength(256, 'holds at most 256 multiplexes')), []),
})

type Profile = v.InferOutput<typeof profileSchema>

/** Its paths are absolute. */
export interface Board extends Omit<Profile, 'decoders' | 'priorities'> {
  decoders: number
  sharing: Sharing
  cast: CastProfile
}

function locate(nameOrPath: string): string {
  const shipped = readdirSync(PROFILES).map((file) => basename(file, '.json'))
  const name = nameOrPath.trim().toLowerCase()
  if (shipped.includes(name)) return resolve(PROFILES, `${name}.json`)
  if (/[./]/.test(nameOrPath) || existsSync(nameOrPath)) return nameOrPath
  throw new Error(`There is no board named ${nameOrPath}; choose ${shipped.join(', ')}, or give a profile's path`)
}

function parse(path: string): Profile {
  const json = parseJson(readTextFile(path, MAX_PROFILE_BYTES), `The board profile ${path}`)
  const result = v.safeParse(profileSchema, json, { abortEarly: true })
  if (result.success) return result.output
  const [issue] = result.issues
  throw new Error(`In the board profile ${path}, ${v.getDotPath(issue) ?? 'the whole'} ${issue.message}`)
}

export function loadBoard(nameOrPath: string): Board {
  const path = locate(nameOrPath)
  const { decoders, priorities, ...board } = parse(path)
  const dataHome = process.env.XDG_DATA_HOME || resolve(homedir(), '.local/share')
  const absolute = (written: string): string =>
    resolve(
      dirname(path),
      written.replace(/^(~|\$XDG_DATA_HOME)(?=\/|$)/, (start) => (start === '~' ? homedir() : dataHome)),
    )
  const { device } = board.cast
  return {
    ...board,
    cast: { ...board.cast, device: device && { certificate: absolute(device.certificate), key: absolute(device.key) } },
    tuners: board.tuners.filter(({ isStandIn }) => !isStandIn || !hasRealTuner(board.devices ?? {})),
    decoders: decoders.length,
    sharing: { priorities, decoderQualities: decoders },
    storage: {
      ...board.storage,
      folder: absolute(board.storage.folder),
      removable: board.storage.removable.map((disk) => ({ ...disk, folder: absolute(disk.folder) })),
    },
    ...(board.cam?.log && { cam: { ...board.cam, log: absolute(board.cam.log) } }),
    air: board.air.map((entry) => ({ ...entry, path: entry.path && absolute(entry.path) })),
  }
}
