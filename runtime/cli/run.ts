import { once } from 'node:events'
import { startSimulator } from '../bench/simulator.ts'
import { interrupted, warn } from './terminal.ts'

export interface RunOptions {
  board: string
  data?: string
  port?: number
  headless?: boolean
  trace?: string
  app?: string
  link?: string
  factory?: boolean
  playlist?: string
  guide?: string
  cast?: boolean
  castAddress?: string
  castPort?: number
}

/** Resolves to whether the TV asked to be started again. */
async function runOnce(captures: string[], options: RunOptions, interruption: Promise<void>): Promise<boolean> {
  const { board, data, port, headless, app, link, factory, playlist, guide } = options
  const { cast, castAddress, castPort } = options
  const restart = new AbortController()
  const restarting = once(restart.signal, 'abort')
  const simulator = await startSimulator({
    board,
    captures,
    app,
    link,
    factory,
    playlist,
    guide,
    cast: (cast || castAddress !== undefined || castPort !== undefined) && { address: castAddress, port: castPort },
    dataDir: data,
    trace: options.trace,
    pagePort: headless ? undefined : (port ?? 'usual'),
    log: warn,
    restart: () => restart.abort(),
  })
  console.log(
    simulator.pagePort ? `Yagi is on at http://127.0.0.1:${simulator.pagePort}/` : 'Yagi is on, without a page.',
  )
  const { ports } = simulator.tv.casting
  if (ports.cast) console.log(`It takes Cast senders on port ${ports.cast}.`)
  console.log('Press Ctrl-C to switch it off.')
  const isRestart = await Promise.race([interruption.then(() => false), restarting.then(() => true)])
  await simulator.stop()
  return isRestart
}

export async function run(captures: string[], options: RunOptions): Promise<void> {
  const interruption = interrupted()
  // The app may be the one that asked, or be gone after a reset. Set-up is asked for once, and a playlist is stored.
  let next = options
  while (await runOnce(captures, next, interruption))
    next = { ...options, app: undefined, factory: false, playlist: undefined, guide: undefined }
}
