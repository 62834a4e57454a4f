import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { text } from 'node:stream/consumers'

const LINES_OF_COMPLAINT = 12

/** Runs a program to its end and gives its output. A failure carries the end of what it complained of. */
export async function runTool(program: string, args: string[], options: { cwd?: string } = {}) {
  const child = spawn(program, args, {
    ...options,
    env: { ...process.env, LC_ALL: 'C' },
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  await once(child, 'spawn').catch((cause: Error) => {
    throw new Error(`Cannot run ${program}: is it installed? (${cause.message})`, { cause })
  })
  const [output, complaint] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')])
  if (child.exitCode === 0) return output
  throw new Error(`${program} failed: ${complaint.trim().split('\n').slice(-LINES_OF_COMPLAINT).join('\n')}`)
}
