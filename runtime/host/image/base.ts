// The part of a system slot that seldom changes: /usr, with Debian's packages, the kernel's modules and Node.
// It is compressed once, and each build appends the rest to a copy.

import { basename, join } from 'node:path'
import { runTool } from '../../../board/debian/tool.ts'
import { MERGED, unpack } from './debs.ts'
import { copyModules, modulesOf } from './kernel.ts'
import type { Recipe } from './recipe.ts'
import type { Stages } from './stages.ts'
import { TRIPLET } from './tools.ts'
import { copy, link, namesIn, remove } from './tree.ts'

export const BASE_PACKAGES = [
  ...['base-files', 'dash', 'coreutils', 'grep', 'sed', 'util-linux', 'mount', 'kmod', 'e2fsprogs', 'tzdata'],
  ...['systemd', 'systemd-sysv', 'udev', 'dbus', 'systemd-resolved', 'systemd-timesyncd'],
  ...['wpasupplicant', 'wireless-regdb', 'rauc', 'rauc-service', 'libubootenv-tool'],
  // libavfilter brings the remuxer's libavformat with it.
  ...['libstdc++6', 'libavcodec59', 'libavfilter8', 'libdrm2', 'libasound2', 'fonts-droid-fallback'],
]
/** Other packages depend on these only for their install scripts, which never run. */
export const INSTALLERS =
  /\/([^/]*perl[^/_]*|adduser|debconf|dpkg|init-system-helpers|passwd|shared-mime-info|usrmerge)_[^/]*$/
const LIBRARIES = `usr/lib/${TRIPLET}`
const LEFT_OUT = [
  ...['man', 'info', 'locale', 'lintian', 'bash-completion', 'zsh', 'X11', 'fonts-droid-fallback'].map(
    (name) => `./usr/share/${name}`,
  ),
  `./${LIBRARIES}/gconv`,
  './lib/udev/hwdb.d',
]
/** What the packages' install scripts would have chosen, and the places of what each build appends. */
const LINKS = {
  [`${LIBRARIES}/libblas.so.3`]: 'blas/libblas.so.3',
  [`${LIBRARIES}/liblapack.so.3`]: 'lapack/liblapack.so.3',
  'usr/lib/firmware/regulatory.db': 'regulatory.db-debian',
  'usr/lib/firmware/regulatory.db.p7s': 'regulatory.db.p7s-debian',
  'usr/lib/firmware/updates': '/opt/oem/firmware',
  'usr/lib/os-release': '/etc/os-release',
}
export const SQUASHFS_OPTIONS = ['-all-root', '-no-xattrs', '-quiet', '-no-progress', '-no-recovery', '-exit-on-error']
/** The TV is not root, and neither the cache's private folders nor the builder's umask may shut it out. */
export const READABLE = ['-R', 'u=rwX,go=rX']
const COMPRESSION = ['-comp', 'zstd', '-Xcompression-level', '6']

export interface BaseParts {
  debs: string[]
  kernel: string
  node: string
  npmPackages: string
}

/** Gives a folder with `base.squashfs`, and `root`, which is Debian's own /etc and its licences. */
export function buildBase(
  stages: Stages,
  recipe: Recipe,
  { debs, kernel, node, npmPackages }: BaseParts,
): Promise<string> {
  const parts = [...debs, kernel, node, npmPackages].map((path) => basename(path))
  return stages.get({
    name: 'base',
    doing: `unpacking and compressing ${debs.length} packages`,
    inputs: [parts, modulesOf(recipe), LEFT_OUT, LINKS, READABLE, COMPRESSION],
    async make(folder) {
      const root = join(folder, 'work')
      await unpack(debs, root, LEFT_OUT)
      await copyModules(kernel, root, modulesOf(recipe))
      await runTool(`${TRIPLET}-strip`, ['-o', join(root, 'usr/bin/node'), join(node, 'bin/node')])
      copy(npmPackages, join(root, 'usr/lib/node_modules'))
      for (const [path, target] of Object.entries(LINKS)) link(join(root, path), target)
      await runTool('find', ['usr/share/doc', '-type', 'f', '!', '-name', 'copyright', '-delete'], { cwd: root })
      await runTool('chmod', [...READABLE, root])
      // Nobody logs in, so nothing need run as another user.
      await runTool('find', ['usr', '-type', 'f', '-perm', '/6000', '-exec', 'chmod', 'ug-s', '{}', '+'], { cwd: root })
      for (const kept of ['etc', 'usr/share/doc']) copy(join(root, kept), join(folder, 'root', kept))
      for (const name of namesIn(root)) if (!['usr', ...MERGED].includes(name)) remove(join(root, name))
      await runTool('mksquashfs', [root, join(folder, 'base.squashfs'), ...COMPRESSION, ...SQUASHFS_OPTIONS])
      remove(root)
    },
  })
}
