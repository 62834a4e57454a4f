import type { SourceType } from '../../protocol/channels.ts'
import type { DeliverySystem, Tuning } from '../../protocol/drivers.ts'

interface Band {
  deliverySystem: DeliverySystem
  firstHz: number
  stepHz: number
  count: number
}

/** The centres of the UHF channels. Cable and satellite have no fixed plan. */
const BANDS: Partial<Record<SourceType, Band>> = {
  'dvb-t': { deliverySystem: 'dvb-t', firstHz: 474_000_000, stepHz: 8_000_000, count: 49 },
  atsc: { deliverySystem: 'atsc', firstHz: 473_000_000, stepHz: 6_000_000, count: 38 },
  'isdb-t': { deliverySystem: 'isdb-t', firstHz: 473_142_857, stepHz: 6_000_000, count: 50 },
}

export function bandPlan(source: SourceType): Tuning[] {
  const band = BANDS[source]
  if (!band) return []
  const { deliverySystem, firstHz, stepHz, count } = band
  return Array.from({ length: count }, (_, index) => ({ deliverySystem, frequencyHz: firstHz + index * stepHz }))
}
