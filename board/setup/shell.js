// Running the tools that set-up needs. Set-up is plain JavaScript, as it runs before anything is installed.

import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('../../', import.meta.url))
/** As a dependency, or globally, and not a checkout. */
export const IS_INSTALLED = ROOT.includes('/node_modules/')

/**
 * Set-up speaks on stderr, which leaves stdout to the command that follows it.
 * @param {string} text
 */
export function say(text) {
  process.stderr.write(`setup: ${text}\n`)
}

/**
 * @param {string} command
 * @param {string[]} args
 * @returns {boolean}
 */
export function succeeds(command, ...args) {
  return spawnSync(command, args, { stdio: 'ignore' }).status === 0
}

/**
 * Runs a tool, showing its output only if it fails.
 * @param {string} command
 * @param {string[]} args
 */
export function run(command, ...args) {
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    cwd: ROOT,
    encoding: 'utf8',
    maxBuffer: Infinity,
    stdio: ['inherit', 'pipe', 'pipe'],
  })
  if (status === 0) return
  process.stderr.write(`${stdout ?? ''}${stderr ?? ''}`)
  throw new Error(`\`${[command, ...args].join(' ')}\` failed: ${error?.message ?? 'see its output above'}`)
}

/**
 * A failure becomes one line and the exit code.
 * @param {() => Promise<void>} work
 */
export async function attempt(work) {
  try {
    await work()
  } catch (error) {
    say(error instanceof Error ? error.message : String(error))
    process.exitCode = 1
  }
}
