import { parseGrant, prepareScript } from '../bench/scripts.ts'
import { startSimulator } from '../bench/simulator.ts'
import { messageOf, readTextFile } from '../host/files.ts'
import type { Permission } from '../protocol/api.ts'
import { UsageError, interrupted, warn } from './terminal.ts'

const MAX_SCRIPT_BYTES = 8 << 20

export interface ExecOptions {
  board: string
  trace?: string
  grant?: string
  allowHost?: string[]
}

function permissionsFrom(grant: string | undefined): Permission[] {
  try {
    return parseGrant(grant)
  } catch (error) {
    throw new UsageError(messageOf(error))
  }
}

/** Gives a promise if the reader is behind, so that the script waits for it. */
function writeLine(stream: NodeJS.WriteStream, text: string): Promise<unknown> | undefined {
  if (stream.writableNeedDrain) return new Promise((resolve) => stream.write(`${text}\n`, resolve))
  stream.write(`${text}\n`)
  return undefined
}

export async function exec(
  path: string,
  captures: string[],
  { board, trace, grant, allowHost = [] }: ExecOptions,
): Promise<void> {
  const permissions = permissionsFrom(grant)
  const text = readTextFile(path, MAX_SCRIPT_BYTES)
  if (!text.trim()) throw new Error(`${path} is empty; a script must at least call close()`)
  const script = await prepareScript(text, path, {
    permissions,
    hosts: allowHost,
    log: (level, text) => writeLine(level === 'log' ? process.stdout : process.stderr, text),
  })
  const interruption = interrupted().then(() => 'it was interrupted')
  const simulator = await startSimulator({ board, captures, trace, isThrowAway: true, log: warn })
  try {
    const { tv } = simulator
    const cause = await Promise.race([tv.api.call('setup.await', {}).then(() => tv.run(script)), interruption])
    if (cause !== undefined) throw new Error(`${path} failed: ${cause}`)
  } finally {
    await simulator.stop()
  }
}
