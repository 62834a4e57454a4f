// The options of `yagi run` that open its bench port.

import { BenchPort } from '../bench/board/port.ts'
import { TOKEN_VARIABLE, keyOf } from '../bench/board/wire.ts'
import type { SimulatorOptions } from '../bench/simulator.ts'
import { loadBoard } from '../host/board/profile.ts'
import { readTextFile } from '../host/files.ts'
import { UsageError, warn } from './terminal.ts'

const MAX_TOKEN_FILE_BYTES = 1024

export interface BenchPortFlags {
  board: string
  data?: string
  benchPort?: number
  benchAddress?: string
  benchTokenFile?: string
}

export async function openBenchPort(
  flags: BenchPortFlags,
  usual: Pick<SimulatorOptions, 'captures' | 'pagePort'>,
): Promise<BenchPort> {
  const { benchPort: port, benchAddress: address = '127.0.0.1', benchTokenFile: tokenFile } = flags
  if (port === undefined) throw new UsageError('--bench-address and --bench-token-file need --bench-port')
  const board = loadBoard(flags.board)
  if (!board.allowsBench)
    throw new Error(`The board ${board.name} allows no bench; for a lab, copy its profile and add "allowsBench": true`)
  const token = tokenFile === undefined ? process.env[TOKEN_VARIABLE] : readTextFile(tokenFile, MAX_TOKEN_FILE_BYTES)
  if (token === undefined)
    throw new UsageError(`The bench port needs a token, in --bench-token-file or ${TOKEN_VARIABLE}`)
  // The programs that the TV starts have no use for it.
  Reflect.deleteProperty(process.env, TOKEN_VARIABLE)
  const folder = flags.data ?? board.storage.folder
  const opened = await BenchPort.open({ ...usual, board, folder, address, port, key: keyOf(token), log: warn })
  console.log(`It takes a bench at ${address}, on port ${opened.port}.`)
  return opened
}
