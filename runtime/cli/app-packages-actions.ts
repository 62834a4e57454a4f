import { generateKeyPairSync } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { chooseBroadcast, usualDataDir } from '../bench/air.ts'
import { loadBoard } from '../host/board/profile.ts'
import { errorCode, fileError } from '../host/files.ts'
import { buildApp } from '../host/packages/folder.ts'
import { InstalledApps } from '../host/packages/installed.ts'
import { systemPermissions, type Manifest } from '../host/packages/manifest.ts'
import { openPackage, packApp } from '../host/packages/package.ts'
import { publicKeyText, readPrivateKey } from '../host/packages/signature.ts'
import { warn } from './terminal.ts'

export interface PackOptions {
  key?: string
  out?: string
}

export interface TvOptions {
  board: string
  data?: string
}

async function appsOf({ board: name, data }: TvOptions): Promise<InstalledApps> {
  const board = loadBoard(name)
  return new InstalledApps(data ?? usualDataDir(board, await chooseBroadcast(board, [])), board.trustedKeys)
}

function reach({ permissions, hosts }: Manifest): string {
  return `permissions: ${permissions.join(', ') || 'none'}; hosts: ${hosts.join(', ') || 'none'}`
}

export async function pack(folder: string, { key, out }: PackOptions): Promise<void> {
  const app = await buildApp(folder)
  const zip = await packApp(app, key === undefined ? undefined : readPrivateKey(key))
  const path = out ?? `${app.manifest.id}-${app.manifest.version}.zip`
  try {
    openPackage(zip)
    writeFileSync(path, zip)
  } catch (error) {
    throw fileError(`write ${path}`, error)
  }
  const [asked] = systemPermissions(app.manifest)
  if (asked && key === undefined) warn(`No TV will install it: the permission '${asked}' needs a signature; add --key`)
  console.log(path)
}

export function keygen(path: string): void {
  const { privateKey, publicKey } = generateKeyPairSync('ed25519')
  try {
    writeFileSync(path, privateKey.export({ format: 'pem', type: 'pkcs8' }), { flag: 'wx', mode: 0o600 })
  } catch (error) {
    if (errorCode(error) === 'EEXIST') throw new Error(`${path} exists already; name a new file`)
    throw fileError(`write ${path}`, error)
  }
  console.log(publicKeyText(publicKey))
}

export async function install(path: string, options: TvOptions): Promise<void> {
  const { manifest, replaced } = (await appsOf(options)).install(path)
  const done = replaced ? `Updated ${manifest.id} from ${replaced.version} to` : `Installed ${manifest.id}`
  console.log(`${done} ${manifest.version} (${reach(manifest)})`)
}

export async function list(options: TvOptions): Promise<void> {
  for (const app of (await appsOf(options)).list()) {
    if ('fault' in app) warn(`${app.id} is unusable (${app.fault}); remove it`)
    else console.log([app.id, app.manifest.version, app.manifest.name, reach(app.manifest)].join('\t'))
  }
}

export async function remove(typed: string, options: TvOptions): Promise<void> {
  const id = typed.trim().toLowerCase()
  const apps = await appsOf(options)
  apps.remove(id)
  console.log(`Removed ${id}`)
}
