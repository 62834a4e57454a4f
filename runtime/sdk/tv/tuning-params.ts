// What `tuneTo` takes. The draft says that it is a string, and leaves its form open.

import type { Triplet } from '../../protocol/tables.ts'
import type { Tuning } from '../../protocol/drivers.ts'

export type TVTuningParams = Partial<Tuning> & { frequencyHz: number; serviceId?: number }

/** ETSI TS 102 851 §6.1: the ids are hexadecimal, and the transport stream's may be left out. */
const DVB_LOCATOR = /^dvb:\/\/([\da-f]{1,4})\.([\da-f]{0,4})\.([\da-f]{1,4})$/i

export function readLocator(params: unknown): Partial<Triplet> | undefined {
  const ids = typeof params === 'string' && DVB_LOCATOR.exec(params.trim())
  if (!ids) return undefined
  const [originalNetworkId, transportStreamId, serviceId] = ids
    .slice(1)
    .map((id) => (id ? parseInt(id, 16) : undefined))
  return { originalNetworkId, transportStreamId, serviceId }
}

function readPair(pair: string): [string, string | number] {
  const [name = '', value = ''] = pair.split('=').map((part) => part.trim())
  if (!name || !value)
    throw new DOMException('Tuning parameters are a dvb:// locator, JSON, or name=value pairs', 'SyntaxError')
  return [name, Number.isNaN(Number(value)) ? value : Number(value)]
}

/** The core checks the values. */
export function readTuning(params: TVTuningParams | string): TVTuningParams {
  if (typeof params === 'object' && params) return params
  const text = String(params).trim()
  if (!text.startsWith('{')) return Object.fromEntries(text.split(/[&;,]/).map(readPair)) as unknown as TVTuningParams
  try {
    return JSON.parse(text) as TVTuningParams
  } catch {
    throw new DOMException('The tuning parameters are not well-formed JSON', 'SyntaxError')
  }
}
