import { once } from 'node:events'
import type { Loan } from '../bench/board/loan.ts'
import { startSimulator } from '../bench/simulator.ts'
import { Logbook, type Severity } from '../host/log/logbook.ts'
import type { BenchPortFlags } from './bench-port.ts'
import { interrupted, logPrinter } from './terminal.ts'

export interface RunOptions extends BenchPortFlags {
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
  logFormat: 'plain' | 'json'
  logLevel: Severity
}

const pagePortOf = ({ headless, port }: RunOptions): number | 'usual' | undefined =>
  headless ? undefined : (port ?? 'usual')

/** Resolves to whether the TV is to be started again: it asked to be, or a bench has borrowed its hardware. */
async function runOnce(
  captures: string[],
  options: RunOptions,
  interruption: Promise<void>,
  loan?: Loan,
): Promise<boolean> {
  const { board, data, app, link, factory, playlist, guide } = options
  const { cast, castAddress, castPort } = options
  const onLog = logPrinter(options.logFormat, options.logLevel)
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
    pagePort: pagePortOf(options),
    log: new Logbook(onLog).of('host'),
    onLog,
    restart: () => restart.abort(),
  })
  console.log(
    simulator.pagePort ? `Yagi is on at http://127.0.0.1:${simulator.pagePort}/` : 'Yagi is on, without a page.',
  )
  const { ports } = simulator.tv.casting
  if (ports.cast) console.log(`It takes Cast senders on port ${ports.cast}.`)
  console.log('Press Ctrl-C to switch it off.')
  const comesFirst = (...events: Promise<unknown>[]): Promise<boolean> =>
    Promise.race([interruption.then(() => false), ...events.map((event) => event.then(() => true))])
  const isRestart = await (loan ? comesFirst(restarting, loan.offer(simulator)) : comesFirst(restarting))
  await simulator.stop()
  return isRestart && (!loan || comesFirst(loan.lend()))
}

export async function run(captures: string[], options: RunOptions): Promise<void> {
  const interruption = interrupted()
  const bench =
    (options.benchPort ?? options.benchAddress ?? options.benchTokenFile) === undefined
      ? undefined
      : await (await import('./bench-port.ts')).openBenchPort(options, { captures, pagePort: pagePortOf(options) })
  // The app may be the one that asked, or be gone after a reset. Set-up is asked for once, and a playlist is stored.
  let next = options
  try {
    while (await runOnce(captures, next, interruption, bench?.loan))
      next = { ...options, app: undefined, factory: false, playlist: undefined, guide: undefined }
  } finally {
    await bench?.close()
  }
}
