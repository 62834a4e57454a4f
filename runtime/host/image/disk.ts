// The disk: a boot partition, two system slots and the data, in an MBR, which every board's first loader reads.

import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { runTool } from '../../../board/debian/tool.ts'
import { writeBootState } from '../../../board/image/update/artifacts.ts'
import { projectPath } from '../paths.ts'
import { kernelVersion } from './kernel.ts'
import type { Recipe } from './recipe.ts'
import { copy, namesIn, write } from './tree.ts'

const MIB = 1 << 20
/** Room to grow, since no update can move a partition. */
const SLOT_MIB = 320
const BOOT_MIB = 16
/** Before it lies the boot state. */
const FIRST_PARTITION_MIB = 4

export interface DiskParts {
  /** Where the recipe's boot packages are unpacked. */
  loaders: string
  kernel: string
  slot: string
  dataMib: number
}

async function layOutBoot(boot: string, work: string, recipe: Recipe, { loaders, kernel }: DiskParts): Promise<void> {
  for (const [name, path] of Object.entries(recipe.bootFiles)) copy(join(loaders, path), join(boot, name))
  if (recipe.firmwareSettings) write(join(boot, 'config.txt'), `${recipe.firmwareSettings.join('\n')}\n`)
  if (recipe.deviceTree)
    copy(join(kernel, `usr/lib/linux-image-${kernelVersion(kernel)}`, recipe.deviceTree), join(boot, 'board.dtb'))
  const script = [
    `setenv yagi_console ${recipe.console}`,
    `setenv yagi_disk ${recipe.disk}`,
    // Where U-Boot unpacks the kernel: past the initramfs, which is at most 32 MiB.
    'setexpr kernel_comp_addr_r ${ramdisk_addr_r} + 0x2000000',
    'setenv kernel_comp_size 0x1000000',
    "setenv yagi_arguments 'vt.global_cursor_default=0'",
    readFileSync(projectPath('board/image/boot/boot.cmd'), 'utf8'),
  ]
  write(join(work, 'boot.cmd'), script.join('\n'))
  write(join(boot, 'boot.scr'), '')
  await runTool('mkimage', [
    '-A',
    'arm64',
    '-T',
    'script',
    '-C',
    'none',
    '-d',
    join(work, 'boot.cmd'),
    join(boot, 'boot.scr'),
  ])
}

/** Makes `work`/disk.img, and gives its path. */
export async function makeDisk(work: string, recipe: Recipe, parts: DiskParts): Promise<string> {
  const slotMib = Math.ceil(statSync(parts.slot).size / MIB)
  if (slotMib > SLOT_MIB)
    throw new Error(`The system takes ${slotMib} MiB, and a slot holds ${SLOT_MIB}; leave out some apps or firmware`)
  const boot = join(work, 'boot')
  await layOutBoot(boot, work, recipe, parts)
  const files = namesIn(boot).map((name) => `file "${name}" { image = "boot/${name}" }`)
  write(
    join(work, 'genimage.cfg'),
    `image boot.vfat {
      vfat { ${files.join('\n')} }
      size = ${BOOT_MIB}M
    }
    image disk.img {
      hdimage { align = 1M }
      partition boot { partition-type = 0x0e bootable = true offset = ${FIRST_PARTITION_MIB}M image = "boot.vfat" }
      partition a { partition-type = 0x83 size = ${SLOT_MIB}M image = "slot.img" }
      partition b { partition-type = 0x83 size = ${SLOT_MIB}M }
      partition data { partition-type = 0x83 image = "data.ext4" }
    }`,
  )
  await runTool('mke2fs', ['-q', '-t', 'ext4', '-L', 'yagi-data', 'data.ext4', `${parts.dataMib}M`], { cwd: work })
  write(join(work, 'empty/.keep'), '')
  await runTool('genimage', ['--rootpath=empty', '--inputpath=.', '--outputpath=.', '--loglevel=0'], { cwd: work })
  writeBootState(join(work, 'disk.img'))
  return join(work, 'disk.img')
}
