// The U-Boot script on a tiny disk whose slots are empty, so that every start fails at once.

import { readFileSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { BOOT_STATE_OFFSETS, writeBootState } from '../../board/image/update/artifacts.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { putBootScript, tool, writeAt } from './disk.ts'
import { Machine } from './machine.ts'

t.setTimeout(0)
const folder = scratchFolder()
const disk = join(folder, 'disk.img')
writeFileSync(disk, '')
truncateSync(disk, 16 << 20)
tool('sfdisk', [disk], '4M,4M,e,*\n8M,1M\n9M,1M\n10M,1M\n')
tool('mformat', ['-i', `${disk}@@4M`, '-T', '8192'])
putBootScript(disk, readFileSync(new URL('../../board/image/boot/boot.cmd', import.meta.url), 'utf8'))

/** What the script says first in each of `count` starts. */
async function starts(count: number) {
  const bootLoader = '/usr/lib/u-boot/qemu_arm64/u-boot.bin'
  const machine = new Machine({ bootLoader, disks: [disk], log: join(folder, 'console.log') })
  const said = []
  while (said.length < count) {
    said.push((await machine.expect(/yagi: (.*)\n/))[1])
    await machine.expect(/resetting/)
  }
  await machine.cutPower()
  return said
}

const tear = (offset: number) => writeAt(disk, offset + 15, Buffer.from('B'))
const A = 'starting slot A'

await t.test('tries are counted across power cuts, whichever copy of the state is torn', async (t) => {
  writeBootState(disk)
  for (const offset of BOOT_STATE_OFFSETS) {
    tear(offset)
    t.same(await starts(1), [A])
  }
  t.same(await starts(3), [A, 'no slot has a try left; starting over', A])
})

await t.test('with both copies lost, both slots are tried', async (t) => {
  BOOT_STATE_OFFSETS.forEach(tear)
  t.same(await starts(2), ['the boot state is lost; trying both slots', 'starting slot B'])
})
