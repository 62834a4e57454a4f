// The first root: BusyBox, the modules that reach the disk, and the script that mounts a slot.

import { chmodSync } from 'node:fs'
import { basename, join } from 'node:path'
import { runTool } from '../../../board/debian/tool.ts'
import { projectPath } from '../paths.ts'
import { unpack } from './debs.ts'
import { copyModules, earlyModules } from './kernel.ts'
import type { Recipe } from './recipe.ts'
import { digestOf, type Stages } from './stages.ts'
import { copy, link, remove, write } from './tree.ts'

const PACK = 'find . | sort | cpio --create --format=newc --owner=0:0 --quiet | zstd --quiet -o ../initrd.img'
/** The commands that the script may use. */
const LINKED = 'sh cat chroot grep ln mkdir modprobe mount seq sleep switch_root'.split(' ')

/** Gives the file's path. */
export async function buildInitramfs(
  stages: Stages,
  recipe: Recipe,
  kernel: string,
  busybox: string[],
): Promise<string> {
  const init = projectPath('board/image/boot/init')
  const modules = earlyModules(recipe)
  const folder = await stages.get({
    name: 'initramfs',
    doing: 'packing the initramfs',
    inputs: [[kernel, ...busybox].map((path) => basename(path)), digestOf(init), modules, LINKED],
    async make(draft) {
      const root = join(draft, 'work')
      await unpack(busybox, root, ['./usr/share'])
      for (const name of LINKED) link(join(root, 'usr/bin', name), 'busybox')
      await copyModules(kernel, root, modules)
      write(join(root, 'etc/modules'), `${modules.join('\n')}\n`)
      copy(init, join(root, 'init'))
      chmodSync(join(root, 'init'), 0o755)
      await runTool('bash', ['-o', 'pipefail', '-c', PACK], { cwd: root })
      remove(root)
    },
  })
  return join(folder, 'initrd.img')
}
