// Where each country broadcasts. Frequencies are the centres of the channels.

import type { DeliverySystem, Modulation, Tuning } from '../../protocol/drivers.ts'

type Band = [firstMHz: number, lastMHz: number, widthMHz: number]

interface Raster {
  systems: DeliverySystem[]
  bands: Band[]
  modulation?: Modulation
}

const terrestrial = (...bands: Band[]): Raster => ({ systems: ['dvb-t', 'dvb-t2'], bands })
const isdb = (...bands: Band[]): Raster => ({ systems: ['isdb-t'], bands })

const UHF: Band = [474, 858, 8]
const VHF: Band = [177.5, 226.5, 7]
const CABLE: Raster = { systems: ['dvb-c'], bands: [[114, 858, 8]] }
const AMERICAN_LOW_VHF: Band[] = [
  [57, 69, 6],
  [79, 85, 6],
]
const ATSC: Raster = {
  systems: ['atsc'],
  modulation: '8vsb',
  bands: [...AMERICAN_LOW_VHF, [177, 213, 6], [473, 695, 6]],
}
const AMERICAN_CABLE: Raster = { systems: ['atsc-c'], bands: [...AMERICAN_LOW_VHF, [93, 999, 6]] }
/** ISDB-T lies a seventh of a megahertz above the middle of its channel. */
const ISDB_OFFSET_HZ = 142_857

/** By ISO 3166 code. */
const PLANS: Record<string, Raster[]> = {
  'GB IE NZ HK': [terrestrial(UHF)],
  'RU BY KZ': [terrestrial([178, 226, 8], UHF), CABLE],
  AU: [terrestrial(VHF, [529.5, 816.5, 7])],
  'TW CO PA': [terrestrial([473, 695, 6])],
  'US CA MX KR DO': [ATSC, AMERICAN_CABLE],
  JP: [isdb([473, 767, 6])],
  'AR BO BR CL CR EC GT HN NI PE PH PY SV UY VE': [isdb([177, 213, 6], [473, 803, 6])],
}
const ELSEWHERE = [terrestrial(VHF, UHF), CABLE]

function tuningsOf({ systems, bands, modulation }: Raster): Tuning[] {
  return bands.flatMap(([firstMHz, lastMHz, widthMHz]) =>
    Array.from({ length: (lastMHz - firstMHz) / widthMHz + 1 }, (_, index) =>
      systems.map((deliverySystem) => ({
        deliverySystem,
        frequencyHz: (firstMHz + index * widthMHz) * 1e6 + (deliverySystem === 'isdb-t' ? ISDB_OFFSET_HZ : 0),
        bandwidthHz: widthMHz * 1e6,
        modulation,
      })),
    ).flat(),
  )
}

export function bandPlan(country: string): Tuning[] {
  const [, rasters = ELSEWHERE] = Object.entries(PLANS).find(([codes]) => codes.split(' ').includes(country)) ?? []
  return rasters.flatMap(tuningsOf)
}
