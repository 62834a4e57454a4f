// An app as it is handed out: a zip with a manifest, one module, and perhaps a signature.

import type { KeyObject } from 'node:crypto'
import { decodeText } from '../files.ts'
import type { BuiltApp } from './folder.ts'
import { MANIFEST_FILE, parseManifest, systemPermissions, type Manifest } from './manifest.ts'
import { SIGNATURE_FILE, parsePublicKey, publicKeyText, signContent, verifiedSigner } from './signature.ts'
import { readZip, type ZipFiles } from './zip.ts'

const MAIN_FILE = 'main.js'
/** A fixed date, so that the same app always packs to the same bytes. */
const PACKED_AT = new Date(2000, 0, 1)

export interface Package extends BuiltApp {
  /** The public key whose signature holds. */
  signer?: string
}

export async function packApp({ manifest, source }: BuiltApp, key?: KeyObject): Promise<Buffer> {
  const { zipSync } = await import('fflate')
  const content = new Map([
    [MANIFEST_FILE, Buffer.from(JSON.stringify({ ...manifest, main: MAIN_FILE }, null, 2))],
    [MAIN_FILE, Buffer.from(source)],
  ])
  const signature = key && { [SIGNATURE_FILE]: signContent(content, key) }
  return Buffer.from(zipSync({ ...Object.fromEntries(content), ...signature }, { mtime: PACKED_AT }))
}

export function manifestIn(files: ZipFiles): Manifest {
  const read = files.get(MANIFEST_FILE)
  if (!read) throw new Error(`there is no ${MANIFEST_FILE} at the top of the archive`)
  return parseManifest(read(), MANIFEST_FILE)
}

/** Checks all that can be checked without knowing the TV. */
export function openPackage(zip: Buffer): Package {
  const files = readZip(zip)
  const content = new Map([...files].map(([path, read]) => [path, read()]))
  const signer = verifiedSigner(content)
  const manifest = manifestIn(files)
  const main = content.get(manifest.main)
  if (!main) throw new Error(`its main file, ${manifest.main}, is not in the archive`)
  if (!/\.m?js$/i.test(manifest.main))
    throw new Error(`its main file, ${manifest.main}, is not JavaScript; build it with \`yagi app pack\``)
  return { manifest, source: decodeText(main), signer }
}

/** Refuses a package that asks for system permissions without a trusted key's signature. */
export function checkTrust({ manifest, signer }: Package, trustedKeys: string[]): void {
  const [asked] = systemPermissions(manifest)
  if (!asked) return
  const need = `the permission '${asked}' needs a signature by one of the board profile's trustedKeys`
  if (!signer) throw new Error(`${need}, and it is unsigned; pack it with --key`)
  const keys = trustedKeys.map(parsePublicKey)
  if (keys.some((key) => key && publicKeyText(key) === signer)) return
  const unreadable = keys.indexOf(undefined)
  const hint = unreadable < 0 ? '' : ` (trustedKeys.${unreadable} is not an Ed25519 public key)`
  throw new Error(`${need}, and its signer, ${signer}, is not among them${hint}`)
}
