// Puts captures on the air, each under the standard that it signals.

import { statSync, type Stats } from 'node:fs'
import { resolve } from 'node:path'
import type { DeliverySystem, Tuning } from '../../protocol/drivers.ts'
import type { Standard } from '../../protocol/multiplex.ts'
import type { Board } from '../board/profile.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import { fileError, readStart } from '../files.ts'
import { MultiplexTables } from '../parser/multiplex-tables.ts'
import { Parser } from '../parser/parser.ts'
import { ADD_TIMEOUT_MS, fingerprint, type Broadcast } from './broadcast.ts'

/** Over a second of a full multiplex, in which the tables that tell the standard all come round. */
const SAMPLE_BYTES = 4 << 20

const CHOICES: Record<Standard, DeliverySystem[]> = {
  dvb: ['dvb-t', 'dvb-t2', 'dvb-c', 'dvb-s', 'dvb-s2'],
  mpeg: ['dvb-t', 'dvb-t2', 'dvb-c', 'dvb-s', 'dvb-s2', 'atsc', 'atsc-c', 'isdb-t', 'isdb-s'],
  atsc: ['atsc', 'atsc-c'],
  isdb: ['isdb-t', 'isdb-s'],
}

/** The first frequency and the spacing. */
const RASTERS: Record<DeliverySystem, [number, number]> = {
  'dvb-t': [474_000_000, 8_000_000],
  'dvb-t2': [474_000_000, 8_000_000],
  'dvb-c': [306_000_000, 8_000_000],
  'dvb-s': [10_744_000_000, 29_500_000],
  'dvb-s2': [10_744_000_000, 29_500_000],
  atsc: [473_000_000, 6_000_000],
  'atsc-c': [555_000_000, 6_000_000],
  'isdb-t': [473_142_857, 6_000_000],
  'isdb-s': [11_727_480_000, 38_360_000],
}

function statCapture(path: string): Stats {
  try {
    return statSync(path)
  } catch (error) {
    throw fileError(`read ${path}`, error)
  }
}

function standardOf(path: string): Standard {
  const tables = new MultiplexTables()
  const parser = new Parser((events) => events.forEach((event) => tables.take(event)))
  parser.push(readStart(path, SAMPLE_BYTES))
  parser.end()
  parser.close()
  return tables.standard
}

function deliverySystemFor(standard: Standard, board: Board, name: string): DeliverySystem {
  const deliverySystem = CHOICES[standard].find((system) =>
    board.tuners.some((tuner) => tuner.deliverySystems.includes(system)),
  )
  if (deliverySystem) return deliverySystem
  throw new Error(`The board ${board.name} has no tuner for ${name}; add one for ${CHOICES[standard][0]}`)
}

export function captureBroadcast(paths: string[], board: Board): Broadcast {
  const stats = paths.map(statCapture)
  const multiplexes = paths.map((path, index) => {
    // Reading a FIFO would take its bytes from the air.
    const deliverySystem = deliverySystemFor(stats[index]?.isFIFO() ? 'mpeg' : standardOf(path), board, path)
    const [firstHz, stepHz] = RASTERS[deliverySystem]
    return { deliverySystem, frequencyHz: firstHz + index * stepHz, path: resolve(path) }
  })
  return { id: `captures-${fingerprint([multiplexes, stats.map(({ size }) => size)])}`, multiplexes }
}

/** Puts one more file on the air of running drivers, and of those that follow, at the first free frequency. */
export async function addCapture(drivers: Drivers, broadcast: Broadcast, board: Board, path: string): Promise<Tuning> {
  const deliverySystem = deliverySystemFor(standardOf(path), board, 'this capture')
  const [firstHz, stepHz] = RASTERS[deliverySystem]
  const tuning = { deliverySystem, frequencyHz: firstHz }
  while (broadcast.multiplexes.some(({ frequencyHz }) => Math.abs(frequencyHz - tuning.frequencyHz) < stepHz))
    tuning.frequencyHz += stepHz
  const multiplex = { ...tuning, path: resolve(path) }
  const link = drivers.connect()
  await link.call('air.add', multiplex, ADD_TIMEOUT_MS).finally(() => link.close())
  broadcast.multiplexes.push(multiplex)
  return tuning
}
