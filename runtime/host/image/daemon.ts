// The project's own C, built for the board.

import { basename, join } from 'node:path'
import { runTool } from '../../../board/debian/tool.ts'
import { projectPath } from '../paths.ts'
import { unpack } from './debs.ts'
import { crossGyp } from './node.ts'
import { digestOf, type Stages } from './stages.ts'
import { TRIPLET } from './tools.ts'
import { copy, namesIn, remove } from './tree.ts'

/** What the daemon's modules are compiled and linked against. The C library comes with the compiler. */
export const SYSROOT_PACKAGES = [
  ...['libavcodec59', 'libavfilter8', 'libavformat59', 'libavutil57', 'libpostproc56', 'libswresample4', 'libswscale6'],
  ...['libdrm2', 'libasound2'],
].flatMap((library) => [library, library === 'libasound2' ? 'libasound2-dev' : library.replace(/\d+$/, '-dev')])

/** Gives a folder with the daemon and its modules. */
export async function buildDaemon(stages: Stages, debs: string[], node: string): Promise<string> {
  const sysroot = await stages.get({
    name: 'sysroot',
    doing: 'unpacking headers',
    inputs: debs.map((deb) => basename(deb)),
    make: (folder) => unpack(debs, folder, ['*.a']),
  })
  const sources = namesIn(projectPath('drivers')).filter((name) => name !== 'build')
  return stages.get({
    name: 'daemon',
    doing: 'compiling the drivers for the board',
    inputs: [basename(sysroot), sources, digestOf(...sources.map((name) => projectPath('drivers', name)))],
    async make(folder) {
      const work = join(folder, 'work')
      for (const name of sources) copy(projectPath('drivers', name), join(work, name))
      await crossGyp(work, node, {
        // The sysroot lacks the many libraries that FFmpeg's own depend on. The board has them.
        LDFLAGS: '-s -Wl,--allow-shlib-undefined',
        PKG_CONFIG_PATH: '',
        PKG_CONFIG_SYSROOT_DIR: sysroot,
        PKG_CONFIG_LIBDIR: join(sysroot, `usr/lib/${TRIPLET}/pkgconfig`),
        PKG_CONFIG_ALLOW_SYSTEM_CFLAGS: '1',
        PKG_CONFIG_ALLOW_SYSTEM_LIBS: '1',
      })
      const built = join(work, 'build/Release')
      for (const name of namesIn(built)) if (name.startsWith('yagi-')) copy(join(built, name), join(folder, name))
      remove(work)
    },
  })
}

/** Gives the program's path. */
export async function buildSplash(stages: Stages): Promise<string> {
  const source = projectPath('board/image/splash.c')
  const folder = await stages.get({
    name: 'splash',
    doing: 'compiling the splash screen',
    inputs: digestOf(source),
    make: (cwd) => runTool(`${TRIPLET}-gcc`, ['-O2', '-s', '-o', 'splash', source], { cwd }),
  })
  return join(folder, 'splash')
}
