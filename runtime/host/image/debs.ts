// Sets of Debian's arm64 packages, fetched once and unpacked without running anything in them.

import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { DebianArchive } from '../../../board/debian/archive.ts'
import { runTool } from '../../../board/debian/tool.ts'
import type { Stages } from './stages.ts'
import { link, namesIn, remove } from './tree.ts'

/** The folders at the top that are links into /usr. */
export const MERGED = ['bin', 'lib', 'sbin']
const KERNEL = 'linux-image-arm64'

export class Debs {
  /** apt's lists are shared, so it is asked one thing at a time. */
  #archive?: Promise<DebianArchive>

  constructor(private readonly stages: Stages) {}

  /** Takes the archive's newest packages from now on. */
  refresh(): void {
    this.stages.forget('debs')
  }

  alone(what: string, names: string[]): Promise<string[]> {
    return this.#fetch(what, names, (archive, cwd) => archive.apt('apt-get', ['download', ...names], cwd))
  }

  withDependencies(what: string, names: string[]): Promise<string[]> {
    return this.#fetch(what, { withDependencies: names }, async (archive, folder) => {
      const options = ['--yes', '--download-only', '--no-install-recommends', '-o', 'Debug::NoLocking=1']
      mkdirSync(join(folder, 'partial'))
      await archive.apt('apt-get', ['install', ...options, '-o', `Dir::Cache::archives=${folder}`, ...names])
      remove(join(folder, 'partial'))
    })
  }

  kernel(): Promise<string[]> {
    return this.#fetch('the kernel', KERNEL, async (archive, cwd) =>
      archive.apt('apt-get', ['download', await archive.dependency(KERNEL, 'linux-image-')], cwd),
    )
  }

  async #fetch(
    what: string,
    inputs: unknown,
    download: (archive: DebianArchive, folder: string) => Promise<unknown>,
  ): Promise<string[]> {
    const folder = await this.stages.get({
      name: 'debs',
      doing: `fetching ${what}`,
      inputs,
      make: async (draft) => {
        const opened = (this.#archive ??= DebianArchive.open('arm64'))
        const done = opened.then((archive) => download(archive, draft))
        this.#archive = done.then(
          () => opened,
          () => opened,
        )
        this.#archive.catch(() => undefined)
        await done
      },
    })
    return namesIn(folder).flatMap((name) => (name.endsWith('.deb') ? join(folder, name) : []))
  }
}

/** `leftOut` are tar's patterns. */
export async function unpack(debs: string[], root: string, leftOut: string[] = []): Promise<void> {
  for (const name of MERGED) {
    mkdirSync(join(root, 'usr', name), { recursive: true })
    link(join(root, name), `usr/${name}`)
  }
  const pipeline = 'dpkg-deb --fsys-tarfile "$0" | tar -xp --keep-directory-symlink --no-same-owner "$@"'
  const exclusions = leftOut.map((pattern) => `--exclude=${pattern}`)
  for (const deb of debs) await runTool('bash', ['-o', 'pipefail', '-c', pipeline, deb, ...exclusions], { cwd: root })
}
