import { existsSync, mkdirSync, statSync } from 'node:fs'
import { readdir, statfs } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { NamedError } from '../../protocol/calls.ts'
import type { Disk } from '../../protocol/library.ts'

/** A disk, as the folder where it is mounted. */
export class Volume {
  readonly recordings: string

  constructor(
    private readonly about: Pick<Disk, 'id' | 'name' | 'isRemovable'>,
    private readonly folder: string,
  ) {
    this.recordings = join(folder, 'recordings')
  }

  get id(): string {
    return this.about.id
  }

  /** A bare mount point is a folder of the disk beneath it, which must not be filled by mistake. */
  get isPresent(): boolean {
    if (!this.about.isRemovable || existsSync(this.recordings)) return true
    try {
      return statSync(this.folder).dev !== statSync(dirname(this.folder)).dev
    } catch {
      return false
    }
  }

  async describe(): Promise<Disk> {
    const space = this.isPresent ? await statfs(this.folder).catch(() => undefined) : undefined
    const { blocks = 0, bavail = 0, bsize = 0 } = space ?? {}
    return { ...this.about, isPresent: space !== undefined, totalBytes: blocks * bsize, freeBytes: bavail * bsize }
  }

  /** The plain files among the recordings. A link is left out, as it could lead anywhere. */
  async list(): Promise<Set<string>> {
    const found = await readdir(this.recordings, { withFileTypes: true }).catch(() => [])
    return new Set(found.filter((item) => item.isFile()).map(({ name }) => name))
  }

  /** Readies the folder of recordings, or throws if the disk is away. */
  prepare(): void {
    if (!this.isPresent) throw new NamedError('NotFoundError', `disk-removed: the disk ${this.about.name} is not there`)
    if (!existsSync(this.recordings)) mkdirSync(this.recordings)
  }
}
