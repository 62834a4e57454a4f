// Debian's x86-64 kernel, with the virtual devices that Debian leaves out built from its source.

import { appendFile, cp, readFile, rm, symlink, writeFile } from 'node:fs/promises'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { DebianArchive } from '../../../board/debian/archive.ts'
import { cachedFolder, digest } from '../../../board/debian/cache.ts'
import { runTool } from '../../../board/debian/tool.ts'

const VIDTV = 'drivers/media/test-drivers/vidtv'
const DRIVERS = {
  [VIDTV]: 'CONFIG_DVB_VIDTV=m',
  'drivers/gpu/drm/vkms': 'CONFIG_DRM_VKMS=m',
}

/** dvr0 can be written to only if the demux has a memory front end, and vidtv gives it none. */
const MEMORY_FRONT_END = {
  before: '\tret = vidtv_bridge_dmxdev_init(dvb);',
  code: `{
    static struct dmx_frontend memory = { .source = DMX_MEMORY_FE };
    dvb->demux.dmx.add_frontend(&dvb->demux.dmx, &memory);
  }\n`,
}

/** A folder with `vmlinuz`, `lib/modules` and a static `bin/busybox`; `release` holds the kernel's release. */
export function guestKernel() {
  return cachedFolder(`kernel/${digest(JSON.stringify([DRIVERS, MEMORY_FRONT_END]))}`, async (folder) => {
    console.error("Fetching Debian's kernel and building its virtual devices. This is done once.")
    const archive = await DebianArchive.open('amd64')
    const image = await archive.dependency('linux-image-amd64', 'linux-image-')
    const release = image.replace('linux-image-', '')
    const work = join(folder, 'work')
    await archive.unpack('busybox-static', folder)
    await Promise.all([archive.unpack(image, folder), buildDrivers(archive, release, work)])
    await cp(join(work, 'drivers'), join(folder, 'lib/modules', release, 'extra'), { recursive: true })
    await rm(work, { recursive: true })
    await runTool('/sbin/depmod', ['--basedir', folder, release])
    await symlink(`boot/vmlinuz-${release}`, join(folder, 'vmlinuz'))
    await writeFile(join(folder, 'release'), release)
  })
}

async function buildDrivers(archive: DebianArchive, release: string, work: string) {
  const headers = `linux-headers-${release}`
  const common = await archive.dependency(headers, headers.replace('amd64', 'common'))
  const kbuild = await archive.dependency(headers, 'linux-kbuild-')
  const source = kbuild.replace('kbuild', 'source')
  for (const name of [headers, common, kbuild, source]) await archive.unpack(name, work)

  const sources = join(work, 'usr/src')
  const members = Object.keys(DRIVERS).map((driver) => `${source}/${driver}`)
  await runTool('tar', ['-xf', join(sources, `${source}.tar.xz`), '--strip-components=1', ...members], { cwd: work })
  await insertMemoryFrontEnd(join(work, VIDTV, 'vidtv_bridge.c'))

  // The package's own Makefile names the place where it would have been installed.
  await writeFile(join(sources, headers, 'Makefile'), `include ${join(sources, common, 'Makefile')}\n`)
  for (const driver of Object.keys(DRIVERS)) await appendFile(join(work, 'Kbuild'), `obj-m += ${driver}/\n`)
  const jobs = `-j${availableParallelism()}`
  await runTool('make', [jobs, '-C', join(sources, headers), `M=${work}`, ...Object.values(DRIVERS), 'modules'])
}

async function insertMemoryFrontEnd(path: string) {
  const { before, code } = MEMORY_FRONT_END
  const text = await readFile(path, 'utf8')
  if (!text.includes(before)) throw new Error(`This kernel's vidtv has no line "${before.trim()}" to add to`)
  await writeFile(path, text.replace(before, code + before))
}
