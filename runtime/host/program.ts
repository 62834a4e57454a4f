// Runs dist/node/program.js, from its compiled code if set-up has left any that this Node can use.

import { readFileSync, statSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { Script } from 'node:vm'
import { freeNursery } from './nursery.ts'

export type Task = 'cli' | 'tv-process' | 'warm-up'
type Program = (task: Task, url: string, require: NodeJS.Require) => Promise<void>

const PROGRAM = new URL('program.js', import.meta.url)
const CODE = new URL('program.code', import.meta.url)

/** Ends the code. V8 checks only its own version, and crashes on code from another processor's build. */
function markOfNode(): Buffer {
  return Buffer.from(`\n${process.arch} ${process.version} ${statSync(process.execPath).size}`)
}

function readCode(): Buffer | undefined {
  try {
    const [code, mark] = [readFileSync(CODE), markOfNode()]
    return code.subarray(-mark.length).equals(mark) ? code.subarray(0, -mark.length) : undefined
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
  writeFileSync(CODE, Buffer.concat([script.createCachedData(), markOfNode()]))
}
