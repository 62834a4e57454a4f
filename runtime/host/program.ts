// Runs dist/node/program.js, from its compiled code if set-up has left any that this Node can use.

import { readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { Script } from 'node:vm'
import { freeNursery } from './nursery.ts'

export type Task = 'cli' | 'tv-process' | 'warm-up'
type Program = (task: Task, url: string, require: NodeJS.Require) => Promise<void>

const PROGRAM = new URL('program.js', import.meta.url)
const CODE = new URL('program.code', import.meta.url)

function readCode(): Buffer | undefined {
  try {
    return readFileSync(CODE)
  } catch {
    // The source does as well, more slowly.
    return undefined
  }
}

export async function runProgram(task: Task): Promise<void> {
  const cachedData = task === 'warm-up' ? undefined : readCode()
  const script = new Script(readFileSync(PROGRAM, 'utf8'), { filename: fileURLToPath(PROGRAM), cachedData })
  await (script.runInThisContext() as Program)(task, PROGRAM.href, createRequire(PROGRAM))
  if (task !== 'warm-up') return
  // V8 takes cached code only under the flags that it was made with, and those of a new process are the defaults.
  freeNursery()
  writeFileSync(CODE, script.createCachedData())
}
