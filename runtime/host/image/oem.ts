// What a maker brings to an image: a name, a logo, apps, keys, firmware and a profile. docs/image.md lists them.

import { createHash, createPrivateKey, X509Certificate } from 'node:crypto'
import { existsSync, readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import * as v from 'valibot'
import { cachedFolder } from '../../../board/debian/cache.ts'
import { runTool } from '../../../board/debian/tool.ts'
import { record, text } from '../board/fields.ts'
import { loadBoard } from '../board/profile.ts'
import { fileError, readTextFile } from '../files.ts'
import { InstalledApps } from '../packages/installed.ts'
import { parsePublicKey } from '../packages/signature.ts'
import { projectPath } from '../paths.ts'
import { readSettings } from './recipe.ts'
import { copy, namesIn, remove, write } from './tree.ts'

const CERTIFICATE = 'update.cert.pem'
const KEY = 'update.key.pem'
const PARTS = ['oem.json', 'profile.json', 'logo.png', 'apps', 'firmware', CERTIFICATE, KEY]
const MAX_PEM_BYTES = 64 * 1024

const schema = record({
  name: v.optional(v.pipe(text, v.regex(/^\P{Control}{1,64}$/u, 'must be one line of at most 64 characters')), 'Yagi'),
  model: v.optional(
    v.pipe(text, v.regex(/^[a-z0-9][a-z0-9-]{0,62}$/i, 'must be up to 63 letters, digits and hyphens')),
  ),
  trustedKeys: v.optional(
    v.array(
      v.pipe(
        text,
        v.check((key) => !!parsePublicKey(key), 'must be a key that `yagi app keygen` printed'),
      ),
      'must be a list',
    ),
    [],
  ),
})

export interface UpdateKeys {
  certificate: string
  /** Its certificates alone, as the file may hold a private key too. */
  keyring: string
  /** A maker may keep it elsewhere, and sign there. */
  key?: string
}

export interface Oem {
  name: string
  /** A TV takes only the updates of its own model. */
  model: string
  keys: UpdateKeys
}

function developmentKeys(): Promise<string> {
  return cachedFolder('image/keys', async (cwd) => {
    const request = ['req', '-x509', '-newkey', 'rsa:3072', '-nodes', '-days', '36500']
    await runTool('openssl', [...request, '-subj', '/CN=Yagi development', '-keyout', KEY, '-out', CERTIFICATE], {
      cwd,
    })
  })
}

function readPem<Parsed>(path: string, what: string, parse: (pem: string) => Parsed): Parsed {
  const pem = readTextFile(path, MAX_PEM_BYTES)
  try {
    return parse(pem)
  } catch (cause) {
    throw new Error(`${path} is not ${what} in the PEM format`, { cause })
  }
}

function keysIn(folder: string): UpdateKeys {
  const [certificate, key] = [join(folder, CERTIFICATE), join(folder, KEY)]
  const parsed = readPem(certificate, 'a certificate', (pem) => new X509Certificate(pem))
  const blocks = readTextFile(certificate, MAX_PEM_BYTES).match(
    /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g,
  )
  const keyring = `${blocks?.join('\n')}\n`
  if (!existsSync(key)) return { certificate, keyring }
  if (parsed.checkPrivateKey(readPem(key, 'a private key without a passphrase', createPrivateKey)))
    return { certificate, keyring, key }
  throw new Error(`${key} is not the key of ${certificate}, so no TV would take its updates`)
}

/** In the form that board/image/splash.c reads. */
async function rawLogo(path: string, display: { width: number; height: number }): Promise<Buffer> {
  const { createCanvas, loadImage } = await import('@napi-rs/canvas')
  const image = await loadImage(readFileSync(path)).catch((cause: unknown) => {
    throw new Error(`${path} is not a picture; save it as a PNG`, { cause })
  })
  const scale = Math.min(1, display.width / 2 / image.width, display.height / 2 / image.height)
  const [width, height] = [Math.ceil(image.width * scale), Math.ceil(image.height * scale)]
  const context = createCanvas(width, height).getContext('2d')
  context.fillRect(0, 0, width, height)
  context.drawImage(image, 0, 0, width, height)
  const rgba = new Uint32Array(context.getImageData(0, 0, width, height).data.buffer)
  const bgra = rgba.map((pixel) => (pixel & 0xff00ff00) | ((pixel & 0xff) << 16) | ((pixel >> 16) & 0xff))
  return Buffer.concat([Uint32Array.of(width, height), bgra].map((part) => Buffer.from(part.buffer)))
}

/** Each is tried as the TV will try it, and is named for its content, by which the TV knows a new one. */
function addApps(from: string, to: string, trustedKeys: string[]): void {
  const trial = join(to, 'trial')
  const apps = new InstalledApps(trial, trustedKeys)
  for (const name of namesIn(from).filter((file) => !file.startsWith('.'))) {
    const { manifest, replaced } = apps.install(join(from, name))
    if (replaced) throw new Error(`${from} holds ${manifest.id} twice; keep one`)
    const zip = readFileSync(join(from, name))
    write(join(to, `${manifest.id}-${createHash('sha256').update(zip).digest('hex').slice(0, 16)}.zip`), zip)
  }
  remove(trial)
}

function partsOf(folder: string): Map<string, string> {
  try {
    return new Map(readdirSync(folder).flatMap((name) => (name.startsWith('.') ? [] : [[name, join(folder, name)]])))
  } catch (error) {
    throw fileError(`read the OEM folder ${folder}`, error)
  }
}

/** Checks the maker's folder, if there is one, and writes to `to` the part that goes on the TV. */
export async function prepareOem(
  board: string,
  folder: string | undefined,
  to: string,
  warn: (text: string) => void,
): Promise<Oem> {
  const parts = folder === undefined ? new Map<string, string>() : partsOf(folder)
  for (const [name, path] of parts)
    if (!PARTS.includes(name)) warn(`${path} is left out; an OEM folder holds ${PARTS.join(', ')}`)
  const [settings, ownProfile, logo, apps, firmware] = PARTS.map((name) => parts.get(name))
  const { name, model = `yagi-${board}`, trustedKeys } = settings ? readSettings(settings, schema) : v.parse(schema, {})

  const profile = ownProfile ?? projectPath('board/profiles', `${board}.json`)
  const loaded = loadBoard(profile)
  if (loaded.allowsBench) throw new Error(`An image has no bench port; take allowsBench out of ${profile}`)
  const written = readSettings(profile, v.looseObject({ storage: v.looseObject({}) }))
  const trusted = [...loaded.trustedKeys, ...trustedKeys]
  // Nowhere else can be written to.
  const storage = { ...written.storage, folder: '/data/yagi' }
  write(join(to, 'profile.json'), JSON.stringify({ ...written, storage, trustedKeys: trusted }, null, 2))
  if (logo) write(join(to, 'logo.bgra'), await rawLogo(logo, loaded.display))
  if (apps) addApps(apps, join(to, 'apps'), trusted)
  if (firmware) copy(`${firmware}/`, join(to, 'firmware'))

  if (folder !== undefined && (parts.has(CERTIFICATE) || parts.has(KEY))) return { name, model, keys: keysIn(folder) }
  const development = await developmentKeys()
  warn(
    `Updates are signed with the development key in ${development}; for a product, put your own ${CERTIFICATE} in the OEM folder`,
  )
  return { name, model, keys: keysIn(development) }
}
