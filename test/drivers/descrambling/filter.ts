// Builds the descrambler as a program of its own, filter.c.

import { execFileSync, spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { projectPath } from '../../../runtime/host/paths.ts'
import { scratchFolder } from '../../fixtures/scratch.ts'

interface Filtered {
  output: Buffer
  hasKeys: boolean
  packets: number
  ecms: number
  previews: number
  cpuMs: number
}

/** The result's `key` is a control word in hexadecimal, or 'ecm'. */
export function buildFilter(...flags: string[]): (stream: Buffer, key: string, pids: number[]) => Filtered {
  const program = join(scratchFolder(), 'filter')
  const folder = projectPath('drivers/ci/descrambling')
  const sources = readdirSync(folder).flatMap((file) => (file.endsWith('.c') ? [join(folder, file)] : []))
  sources.push(projectPath('drivers/base/buffer.c'), projectPath('test/drivers/descrambling/filter.c'))
  const includes = ['-D_GNU_SOURCE', `-I${projectPath('drivers')}`]
  execFileSync('cc', [...flags, ...includes, ...sources, '-o', program, '-ldl', '-lpthread'])
  return (input, key, pids) => {
    const { stdout, stderr, status } = spawnSync(program, [key, ...pids.map(String)], { input, maxBuffer: Infinity })
    if (status !== 0) throw new Error(`The descrambler failed: ${String(stderr)}`)
    return { ...(JSON.parse(String(stderr)) as Omit<Filtered, 'output'>), output: stdout }
  }
}
