// A made-up /dev/dvb, for daemons started from this process. dvb-mock.c answers for its nodes.

import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, openSync, readFileSync, renameSync, rmSync, writeFileSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { projectPath } from '../../../runtime/host/paths.ts'
import { scratchFolder } from '../../fixtures/scratch.ts'
import { until } from '../../fixtures/until.ts'

export const LOCK = 0x1f
export const TIMED_OUT = 0x20

const root = scratchFolder()
const library = join(root, 'mock.so')
const logPath = join(root, 'log')
execFileSync('cc', ['-D_GNU_SOURCE', '-shared', '-fPIC', projectPath('test/drivers/linux/dvb-mock.c'), '-o', library])
Object.assign(process.env, { YAGI_DEVICE_ROOT: root, LD_PRELOAD: library })

export const log = () => (existsSync(logPath) ? readFileSync(logPath, 'utf8').split('\n').slice(0, -1) : [])
export const clearLog = () => writeFileSync(logPath, '')
export const logged = (pattern: RegExp) => until(`${pattern} is logged`, () => log().find((line) => pattern.test(line)))

/** The PIDs that have a filter, in order. */
export function filtered(): number[] {
  const pids = new Map<string, number>()
  for (const [, verb, fd = '', pid] of log().map((line) => line.split(' '))) {
    if (verb === 'filter') pids.set(fd, Number(pid))
    if (verb === 'unfilter') pids.delete(fd)
  }
  return [...pids.values()].sort((a, b) => a - b)
}

/** Each of `frontends` lists the kernel's names of its systems. */
export function plugAdapter(number: number, frontends: string[]) {
  const folder = join(root, `dev/dvb/adapter${number}`)
  mkdirSync(folder, { recursive: true })
  function set(name: string, value: string | number) {
    writeFileSync(join(folder, 'next'), String(value))
    renameSync(join(folder, 'next'), join(folder, name))
  }
  execFileSync('mkfifo', ['dvr0', 'ca0'], { cwd: folder })
  const dvr = openSync(join(folder, 'dvr0'), 'r+')
  set('demux0', '')
  for (const [index, systems] of frontends.entries()) set(`frontend${index}`, systems)
  /** Resolves once the daemon has read them. */
  async function send(...parts: Buffer[]) {
    const reads = () => log().filter((line) => line.startsWith('dvr0 read')).length
    const before = reads()
    writeSync(dvr, Buffer.concat(parts))
    await until('the DVR device is read', () => reads() > before)
  }
  return { set, send, unplug: () => rmSync(folder, { recursive: true }) }
}
