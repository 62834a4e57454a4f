import { startSimulator } from '../bench/simulator.ts'
import { interrupted, warn } from './terminal.ts'

export interface RunOptions {
  board: string
  data?: string
  port?: number
  headless?: boolean
}

export async function run(captures: string[], { board, data, port, headless }: RunOptions): Promise<void> {
  const interruption = interrupted()
  const simulator = await startSimulator({
    board,
    captures,
    dataDir: data,
    pagePort: headless ? undefined : (port ?? 'usual'),
    log: warn,
  })
  console.log(
    simulator.pagePort ? `Yagi is on at http://127.0.0.1:${simulator.pagePort}/` : 'Yagi is on, without a page.',
  )
  console.log('Press Ctrl-C to switch it off.')
  await interruption
  await simulator.stop()
}
