// Debian's packages for any architecture, from this machine's apt sources. Nothing is installed, and root is not needed.

import { mkdir, readdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { cachedFolder, cachePath } from './cache.ts'
import { runTool } from './tool.ts'

export class DebianArchive {
  /** Brings a private copy of the package lists up to date. `architecture` is Debian's name: amd64, arm64. */
  static async open(architecture: string) {
    const state = cachePath('debian', architecture)
    await mkdir(join(state, 'lists/partial'), { recursive: true })
    await writeFile(join(state, 'status'), '')
    const archive = new DebianArchive(architecture, state)
    await archive.apt('apt-get', ['update'])
    return archive
  }

  private constructor(
    private readonly architecture: string,
    private readonly state: string,
  ) {}

  /** The package whose name starts with `prefix`, among those that `name` depends on directly. */
  async dependency(name: string, prefix: string) {
    const listing = await this.apt('apt-cache', ['depends', name])
    const names = [...listing.matchAll(/Depends: (\S+)/g)].map((match) => match[1])
    const found = names.find((candidate) => candidate?.startsWith(prefix))
    if (!found) throw new Error(`In this machine's apt sources, ${name} does not depend on any ${prefix}* package`)
    return found
  }

  /** The path of the package's file, in its newest version. */
  async download(name: string) {
    const exact = `${name}=${await this.version(name)}`
    const folder = await cachedFolder(join('debian', this.architecture, 'packages', exact), async (cwd) => {
      await this.apt('apt-get', ['download', exact], cwd)
    })
    return join(folder, ...(await readdir(folder)))
  }

  async unpack(name: string, folder: string) {
    await runTool('dpkg-deb', ['--extract', await this.download(name), folder])
  }

  private async version(name: string) {
    const version = /Candidate: (\d\S*)/.exec(await this.apt('apt-cache', ['policy', name]))?.[1]
    if (!version) throw new Error(`This machine's apt sources have no ${name} for ${this.architecture}: Debian's do`)
    return version
  }

  /** Runs one of apt's programs on the private lists. */
  apt(program: string, args: string[], cwd?: string) {
    const settings = [
      `APT::Architecture=${this.architecture}`,
      `APT::Architectures=${this.architecture}`,
      `Dir::State::Lists=${this.state}/lists`,
      `Dir::State::Status=${this.state}/status`,
      `Dir::Cache=${this.state}`,
      'Dir::Cache::pkgcache=packages.bin',
      'Acquire::Languages=none',
    ]
    return runTool(program, [...settings.flatMap((setting) => ['-o', setting]), ...args], { cwd }).catch(
      (error: Error) => Promise.reject(explainAptFailure(error, this.architecture)),
    )
  }
}

/** apt says only that it cannot find a package, and not where Debian keeps it. */
export function explainAptFailure(cause: Error, architecture: string): Error {
  const lacks = /Unable to locate package (\S+)|Package '(\S+)' has no installation candidate/g
  const names = [...cause.message.matchAll(lacks)].map(([, unknown, withoutVersion]) => unknown ?? withoutVersion)
  if (!names.length) return cause
  const remedy = names.some((name) => name?.includes('firmware'))
    ? 'add non-free-firmware to the components of Debian in /etc/apt/sources.list or sources.list.d'
    : "check the name, and that they include Debian 12's"
  return new Error(`This machine's apt sources have no ${names.join(' or ')} for ${architecture}: ${remedy}`, { cause })
}
