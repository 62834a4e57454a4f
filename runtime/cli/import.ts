import { readTuningFile } from '../host/scan/tuning-file.ts'
import type { Tuning } from '../protocol/drivers.ts'
import { isSatellite } from '../protocol/tuning.ts'
import { interrupted, printable, warn } from './terminal.ts'

export interface ImportOptions {
  board: string
  data?: string
  dish?: string
  list?: boolean
}

const MAX_FAULTS_SHOWN = 10

function describe({ deliverySystem, frequencyHz, bandwidthHz, symbolRate, modulation, ...rest }: Tuning): string {
  const parts = [
    `${deliverySystem} ${frequencyHz / 1e6} MHz`,
    rest.polarisation,
    bandwidthHz && `${bandwidthHz / 1e6} MHz wide`,
    symbolRate && `${symbolRate / 1000} kS/s`,
    modulation,
    rest.streamId && `stream ${rest.streamId}`,
    rest.dish && `dish ${rest.dish}`,
  ]
  return parts.filter(Boolean).join(', ')
}

/** Scans a file's multiplexes on the TV that `yagi run` starts with the same arguments. */
export async function importFile(path: string, captures: string[], options: ImportOptions): Promise<void> {
  const file = readTuningFile(path)
  for (const fault of file.faults.slice(0, MAX_FAULTS_SHOWN)) warn(`Left out of ${path}, ${fault}`)
  if (file.faults.length > MAX_FAULTS_SHOWN) warn(`${file.faults.length - MAX_FAULTS_SHOWN} more entries were left out`)
  const tunings = file.tunings.map((tuning) =>
    options.dish && isSatellite(tuning) ? { ...tuning, dish: Number(options.dish) } : tuning,
  )
  if (options.list) return console.log(tunings.map(describe).join('\n'))

  const interruption = interrupted()
  const { startSimulator } = await import('../bench/simulator.ts')
  const { tv, stop } = await startSimulator({ board: options.board, captures, dataDir: options.data, log: warn })
  const scan = tv.api.call('setup.await', {}).then(() => tv.api.call('scan.tunings', { tunings, followsNetwork: true }))
  const channels = await Promise.race([scan, interruption]).finally(stop)
  if (!channels) throw new Error('The import was stopped; the channels found so far are kept')
  for (const { number, name } of channels) console.log(`${number.padStart(5)}  ${printable(name)}`)
  console.log(`Multiplexes listed: ${tunings.length}. Channels found: ${channels.length}.`)
}
