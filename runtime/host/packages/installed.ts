// The apps in a data folder. Each is one file, its package as it came, so that a rename installs or updates it
// whole. There is no index, and no lock: a running TV and the `yagi` command may both use the folder.

import { randomUUID } from 'node:crypto'
import * as fs from 'node:fs'
import { join } from 'node:path'
import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import { LIVE_TV_ID, SCRIPT_ID, SYSTEM_APP_IDS } from '../../protocol/apps.ts'
import { BUILT_IN_INPUT } from '../../protocol/inputs.ts'
import { errorCode, fileError, messageOf, readStart } from '../files.ts'
import { deleteStorage } from '../web/storage.ts'
import { APP_ID, type Manifest } from './manifest.ts'
import { checkTrust, manifestIn, openPackage, type Package } from './package.ts'
import { MAX_ARCHIVE_BYTES, readZip } from './zip.ts'

const EXTENSION = '.zip'
const PARTIAL = '.partial'
/** No install takes this long, so a partial file of this age was left by one that was killed. */
const ABANDONED_MS = 3_600_000

export type Listed = { id: string } & ({ manifest: Manifest } | { fault: string })

const isBuiltIn = (id: string): boolean =>
  [LIVE_TV_ID, SCRIPT_ID, BUILT_IN_INPUT, ...SYSTEM_APP_IDS].includes(id) || id.startsWith('yagi.')
const readArchive = (path: string): Buffer => readStart(path, MAX_ARCHIVE_BYTES + 1)

function flush(path: string): void {
  const fd = fs.openSync(path, 'r')
  try {
    fs.fsyncSync(fd)
  } finally {
    fs.closeSync(fd)
  }
}

function explaining<Result>(action: string, work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    throw fileError(action, error)
  }
}

export class InstalledApps {
  readonly #folder: string
  /** Cast and DIAL senders poll for apps, which must not unpack every one each time. */
  readonly #manifests = new Map<string, { stamp: string | undefined; manifest: Manifest }>()

  constructor(
    private readonly dataDir: string,
    private readonly trustedKeys: string[],
  ) {
    this.#folder = join(dataDir, 'packages')
  }

  /** In order of id. */
  list(): Listed[] {
    const ids = this.#files().flatMap((file) => (file.endsWith(EXTENSION) ? file.slice(0, -EXTENSION.length) : []))
    return ids.sort().map((id) => {
      try {
        const [stamp, known] = [this.stamp(id), this.#manifests.get(id)]
        const manifest =
          stamp && known?.stamp === stamp ? known.manifest : manifestIn(readZip(readArchive(this.#path(id))))
        this.#manifests.set(id, { stamp, manifest })
        return { id, manifest }
      } catch (error) {
        return { id, fault: messageOf(error) }
      }
    })
  }

  /** Changes when the app is updated, and is undefined while it is not installed. */
  stamp(id: string): string | undefined {
    if (!v.is(APP_ID, id)) return undefined
    const stats = fs.statSync(this.#path(id), { throwIfNoEntry: false })
    return stats && `${stats.ino} ${stats.mtimeMs} ${stats.size}`
  }

  /** Checks the package anew, as the file or the trusted keys may have changed since it was installed. */
  open(id: string): Package {
    const zip = readArchive(this.#existing(id))
    return explaining(`launch ${id}`, () => {
      const opened = this.#admit(zip)
      if (opened.manifest.id !== id) throw new Error(`its file holds ${opened.manifest.id}; remove it`)
      return opened
    })
  }

  /** Installs or updates. Gives the manifest, and the one that it replaces. */
  install(path: string): { manifest: Manifest; replaced?: Manifest } {
    const zip = readArchive(path)
    return explaining(`install ${path}`, () => {
      const { manifest, signer } = this.#admit(zip)
      const { id } = manifest
      const old = this.stamp(id) ? this.#predecessor(id) : undefined
      if (old && old.signer !== signer) {
        const was = old.signer ? `signed by ${old.signer}` : 'unsigned'
        throw new Error(`an update must keep its signer, and the installed ${id} is ${was}; remove that first`)
      }
      // A removal that was cut short must not leave one app's data to the next with its id.
      if (!old) this.forget(id)
      this.#write(id, zip, old ? fs.renameSync : fs.linkSync)
      return { manifest, replaced: old?.manifest }
    })
  }

  remove(id: string): void {
    const path = this.#existing(id)
    explaining(`remove ${id}`, () => {
      fs.rmSync(path)
      flush(this.#folder)
      this.forget(id)
    })
  }

  /** Deletes what the app has stored. */
  forget(id: string): void {
    deleteStorage(this.dataDir, id)
  }

  #admit(zip: Buffer): Package {
    const opened = openPackage(zip)
    if (isBuiltIn(opened.manifest.id)) throw new Error(`the id ${opened.manifest.id} is kept for built-in apps`)
    checkTrust(opened, this.trustedKeys)
    return opened
  }

  #predecessor(id: string): Package {
    try {
      return openPackage(readArchive(this.#path(id)))
    } catch (cause) {
      throw new Error(`the installed ${id} is damaged, so its signer is unknown; remove that first`, { cause })
    }
  }

  /** A link, unlike a rename, fails if another install has taken the id meanwhile. */
  #write(id: string, zip: Buffer, commit: (from: string, to: string) => void): void {
    fs.mkdirSync(this.#folder, { recursive: true })
    for (const file of this.#files().filter((name) => name.endsWith(PARTIAL))) {
      const stats = fs.statSync(join(this.#folder, file), { throwIfNoEntry: false })
      if (stats && Date.now() - stats.mtimeMs > ABANDONED_MS) fs.rmSync(join(this.#folder, file), { force: true })
    }
    const partial = join(this.#folder, randomUUID() + PARTIAL)
    try {
      fs.writeFileSync(partial, zip)
      flush(partial)
      commit(partial, this.#path(id))
      flush(this.#folder)
    } catch (error) {
      throw errorCode(error) === 'EEXIST' ? new Error(`${id} was installed meanwhile; try again`) : error
    } finally {
      fs.rmSync(partial, { force: true })
    }
  }

  #files(): string[] {
    return fs.existsSync(this.#folder) ? explaining(`read ${this.#folder}`, () => fs.readdirSync(this.#folder)) : []
  }

  #path(id: string): string {
    return join(this.#folder, id + EXTENSION)
  }

  #existing(id: string): string {
    if (this.stamp(id)) return this.#path(id)
    throw new NamedError('NotFoundError', `The app ${JSON.stringify(id)} is not installed; see \`yagi app list\``)
  }
}
