// Debian's kernel, with only the modules that a board can use.

import { readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { runTool } from '../../../board/debian/tool.ts'
import { unpack } from './debs.ts'
import type { Recipe } from './recipe.ts'
import type { Stages } from './stages.ts'
import { copy, namesIn } from './tree.ts'

const MODULES = 'usr/lib/modules'
/** To mount the disk's partitions. ext4 asks for its checksum only as it mounts. */
const EARLY_MODULES = ['loop', 'squashfs', 'crc32c_generic', 'ext4']
/** For the remote; for systemd; and the ciphers that Wi-Fi asks for by name. */
const MODULES_OF_EVERY_BOARD = ['evdev|usbhid|hid-generic', 'autofs4', 'ccm|gcm|cmac|ctr|ghash-generic']

export const earlyModules = (recipe: Recipe): string[] => [...recipe.earlyModules, ...EARLY_MODULES]

/** The files, from modules.dep, of the modules whose names or paths match, and of all that they need. */
export function chooseModules(dependencies: string, patterns: string[]): string[] {
  const wanted = new RegExp(`/(${patterns.join('|')})\\.ko[^/:]*:`)
  const lines = dependencies.split('\n').filter((line) => wanted.test(line))
  return [...new Set(lines.flatMap((line) => line.split(/[: ]+/).filter(Boolean)))].sort()
}

export function unpackKernel(stages: Stages, debs: string[]): Promise<string> {
  return stages.get({
    name: 'kernel',
    doing: 'unpacking the kernel',
    inputs: debs.map((deb) => basename(deb)),
    async make(folder) {
      await unpack(debs, folder)
      await runTool('depmod', ['--basedir', folder, kernelVersion(folder)])
    },
  })
}

/** Gives the path of the kernel's image in gzip, which every U-Boot can unpack. */
export async function compressKernel(stages: Stages, kernel: string): Promise<string> {
  const folder = await stages.get({
    name: 'vmlinuz',
    doing: 'compressing the kernel',
    inputs: basename(kernel),
    async make(cwd) {
      copy(join(kernel, `boot/vmlinuz-${kernelVersion(kernel)}`), join(cwd, 'Image'))
      await runTool('gzip', ['--no-name', 'Image'], { cwd })
    },
  })
  return join(folder, 'Image.gz')
}

export const kernelVersion = (kernel: string): string => namesIn(join(kernel, MODULES)).join()

export const modulesOf = (recipe: Recipe): string[] => [
  ...earlyModules(recipe),
  ...MODULES_OF_EVERY_BOARD,
  ...recipe.modules,
]

/** `root` must have its /lib, as a link into /usr. */
export async function copyModules(kernel: string, root: string, patterns: string[]): Promise<void> {
  const version = kernelVersion(kernel)
  const from = join(kernel, MODULES, version)
  const lists = namesIn(from).filter((name) => /^modules\.(order|builtin(\.modinfo)?)$/.test(name))
  for (const file of [...lists, ...chooseModules(readFileSync(join(from, 'modules.dep'), 'utf8'), patterns)])
    copy(join(from, file), join(root, MODULES, version, file))
  await runTool('depmod', ['--basedir', root, version])
}
