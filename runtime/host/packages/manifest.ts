// manifest.json: what an app says about itself. docs/packages.md describes it.

import { isUtf8 } from 'node:buffer'
import * as v from 'valibot'
import { PERMISSIONS, type Permission } from '../../protocol/api.ts'
import { ALLOWED } from '../../protocol/apps.ts'
import { CAST_APP_ID, DEFAULT_RECEIVER } from '../../protocol/cast.ts'
import type { AppIdentity } from '../../protocol/identity.ts'
import { decodeText, messageOf } from '../files.ts'
import { parseHostPattern } from '../network/hosts.ts'
import { pathFault } from './entry-path.ts'

export const MANIFEST_FILE = 'manifest.json'
export const MAX_MANIFEST_BYTES = 64 * 1024
const MAX_HOSTS = 64
const MAX_DIAL_ORIGINS = 16

const text = v.pipe(
  v.string('must be text'),
  v.trim(),
  v.normalize(),
  v.nonEmpty('must not be empty'),
  v.maxLength(255, 'must be at most 255 characters long'),
  v.regex(/^\P{Cc}*$/u, 'must not hold control characters'),
)
const word = v.pipe(text, v.toLowerCase())
const host = v.pipe(
  word,
  v.rawCheck(({ dataset, addIssue }) => {
    try {
      if (dataset.typed) parseHostPattern(dataset.value)
    } catch (error) {
      addIssue({ message: messageOf(error) })
    }
  }),
)

/** An id names files, so it has one case, and room for an extension. */
export const APP_ID = v.pipe(
  word,
  v.maxLength(128, 'must be at most 128 characters long'),
  v.regex(/^[a-z\d]+(?:[._-][a-z\d]+)*$/, 'must be letters and digits joined by . - or _, such as org.example.quiz'),
)

const castAppId = v.pipe(
  text,
  v.toUpperCase(),
  v.regex(CAST_APP_ID, 'must be 8 letters or digits, such as 4F8B3483'),
  v.check((id) => id !== DEFAULT_RECEIVER.appId, "is the default media receiver's"),
)

const origin = v.pipe(
  word,
  v.regex(
    /^(?:https:\/\/(?:\*\.)?[a-z\d.-]+(?::\d+)?|package:[\w.-]+)$/,
    'must be such as https://example.org, https://*.example.org or package:org.example',
  ),
)
const dial = v.strictObject(
  {
    name: v.pipe(text, v.regex(/^[\w.~-]{1,64}$/, 'must be at most 64 letters, digits, or . - _ ~')),
    origins: v.optional(
      v.pipe(v.array(origin, 'must be a list'), v.maxLength(MAX_DIAL_ORIGINS, `holds at most ${MAX_DIAL_ORIGINS}`)),
      [],
    ),
  },
  'does not fit: dial is an object with a name and, optionally, origins',
)

const FIELDS = {
  id: APP_ID,
  name: text,
  version: v.pipe(text, v.regex(/^\d+(?:\.\d+){0,3}(?:[-+][\w.+-]+)?$/, 'must be such as "1.0.0"')),
  main: v.pipe(
    text,
    v.transform((path) => path.replaceAll('\\', '/').replace(/^\.\//, '')),
    v.check((path) => !pathFault(path), "must be a path inside the app's folder"),
  ),
  permissions: v.optional(
    v.pipe(
      v.array(v.pipe(word, v.picklist(PERMISSIONS, `must be one of ${PERMISSIONS.join(', ')}`)), 'must be a list'),
      v.transform((names) => [...new Set(names)]),
    ),
    [],
  ),
  hosts: v.optional(
    v.pipe(v.array(host, 'must be a list'), v.maxLength(MAX_HOSTS, `holds at most ${MAX_HOSTS} hosts`)),
    [],
  ),
  castAppId: v.optional(castAppId),
  dial: v.optional(dial),
}

export const manifestSchema = v.strictObject(FIELDS, (issue) => {
  if (issue.expected === 'never') return `is not a field; the fields are ${Object.keys(FIELDS).join(', ')}`
  return issue.expected === 'Object' ? 'must be an object' : 'is missing'
})

export type Manifest = v.InferOutput<typeof manifestSchema>

/** Western text has a few accents. Runs of high bytes are another code page, or UTF-8 that has been damaged. */
function hasUnknownEncoding(bytes: Uint8Array): boolean {
  if (isUtf8(bytes) || bytes.includes(0)) return false
  return /[\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf]/.test(Buffer.from(bytes).toString('latin1'))
}

/** `where` names the file in errors. */
export function parseManifest(bytes: Uint8Array, where: string): Manifest {
  if (bytes.length > MAX_MANIFEST_BYTES) throw new Error(`${where} is over the limit of ${MAX_MANIFEST_BYTES >> 10} KB`)
  if (hasUnknownEncoding(bytes)) throw new Error(`${where} is in an unknown encoding; save it as UTF-8`)
  let json: unknown
  try {
    json = JSON.parse(decodeText(bytes))
  } catch (error) {
    throw new Error(`${where} is not valid JSON: ${messageOf(error).replace(/\s+/g, ' ')}`)
  }
  const result = v.safeParse(manifestSchema, json, { abortEarly: true })
  if (result.success) return result.output
  const [issue] = result.issues
  throw new Error(`In ${where}, ${v.getDotPath(issue) ?? 'the whole'} ${issue.message}`)
}

/** What the app asks for that only a system app may hold. */
export function systemPermissions({ permissions }: Manifest): Permission[] {
  return permissions.filter((permission) => !ALLOWED.installed.includes(permission))
}

/** Gives the app the least trust that covers what it asks for. The caller has made sure that it deserves it. */
export function identityOf(manifest: Manifest): AppIdentity {
  const { id, permissions, hosts } = manifest
  return { id, trust: systemPermissions(manifest).length ? 'system' : 'installed', permissions, hosts }
}
