// The formats that have a multiplex or a channel on each line.

import { quoted, type Entry } from './entry.ts'

const VDR_MODULATIONS: Record<string, string> = {
  2: 'qpsk',
  5: '8psk',
  6: '16apsk',
  7: '32apsk',
  10: '8vsb',
  11: '16vsb',
  12: 'dqpsk',
  16: 'qam16',
  32: 'qam32',
  64: 'qam64',
  128: 'qam128',
  256: 'qam256',
}
const VDR_FIELDS = 13

function american(frequency: string | undefined, modulation = ''): Entry {
  return { deliverySystem: /qam/i.test(modulation) ? 'atsc-c' : 'atsc', frequency, modulation }
}

/** The initial tuning data of dvb-apps' `scan`. Undefined if the line is of another kind. */
export function legacyEntry(line: string): Entry | undefined {
  const [kind = '', frequency, ...rest] = line.toUpperCase().split(/\s+/)
  if (/^T2?$/.test(kind)) {
    const deliverySystem = kind === 'T' ? 'dvb-t' : 'dvb-t2'
    return { deliverySystem, frequency, bandwidth: rest[0], modulation: rest[3], streamId: rest[7] }
  }
  if (/^S[12]?$/.test(kind)) {
    const [polarisation, symbolRate, , , modulation, streamId] = rest
    return {
      deliverySystem: kind === 'S2' ? 'dvb-s2' : 'dvb-s',
      frequency,
      polarisation,
      symbolRate,
      modulation,
      streamId,
    }
  }
  if (kind === 'C') return { deliverySystem: 'dvb-c', frequency, symbolRate: rest[0], modulation: rest[2] }
  return kind === 'A' ? american(frequency, rest[0]) : undefined
}

function vdrEntry([frequency, parameters = '', source = '', symbolRate]: string[]): Entry {
  const value = (letter: string): string | undefined => new RegExp(`${letter}(\\d+)`).exec(parameters)?.[1]
  const modulation = VDR_MODULATIONS[value('M') ?? '']
  const isSecondGeneration = value('S') === '1'
  const shared = { frequency, modulation, streamId: isSecondGeneration ? value('P') : undefined }
  if (source.startsWith('A')) return american(frequency, modulation ?? 'auto')
  if (source.startsWith('C')) return { ...shared, deliverySystem: 'dvb-c', symbolRate }
  if (source.startsWith('T')) {
    const bandwidth = value('B') === '999' ? undefined : value('B')
    return { ...shared, deliverySystem: isSecondGeneration ? 'dvb-t2' : 'dvb-t', bandwidth }
  }
  if (!source.startsWith('S')) throw new Error(`${quoted(source)} is not a broadcast source`)
  const polarisation = /[HVLR]/.exec(parameters)?.[0]
  return { ...shared, deliverySystem: isSecondGeneration ? 'dvb-s2' : 'dvb-s', symbolRate, polarisation }
}

/** A line of a channels.conf: VDR's, or that of tzap, czap, szap or azap. */
export function channelEntry(line: string): Entry {
  const fields = line
    .toUpperCase()
    .split(':')
    .slice(1)
    .map((field) => field.trim())
  const [frequency, second = '', third = '', fourth, fifth, sixth] = fields
  if (second.startsWith('INVERSION')) {
    return third.startsWith('BANDWIDTH')
      ? { deliverySystem: 'dvb-t', frequency, bandwidth: third, modulation: sixth }
      : { deliverySystem: 'dvb-c', frequency, symbolRate: third, modulation: fifth }
  }
  if (/VSB|QAM/.test(second)) return american(frequency, second)
  if (/^[HVLR]$/.test(second) && /^\d+$/.test(third))
    return { deliverySystem: 'dvb-s', frequency, polarisation: second, dish: third, symbolRate: fourth }
  if (fields.length + 1 >= VDR_FIELDS) return vdrEntry(fields)
  throw new Error(`${quoted(line)} is not in the dvbv5, scan, zap or VDR format`)
}
