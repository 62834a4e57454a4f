import { startSimulator } from '../bench/simulator.ts'
import { interrupted, warn } from './terminal.ts'

export interface RunOptions {
  board: string
  data?: string
  port?: number
  headless?: boolean
  app?: string
  link?: string
}

export async function run(captures: string[], { board, data, port, headless, app, link }: RunOptions): Promise<void> {
  const interruption = interrupted()
  const simulator = await startSimulator({
    board,
    captures,
    app,
    link,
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
