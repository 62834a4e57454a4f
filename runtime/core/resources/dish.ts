// How a dish's LNB and switch are set for a transponder.

import type { Dish } from '../../protocol/channels.ts'
import type { DishControl, Tuning } from '../../protocol/drivers.ts'
import { isSatellite } from '../../protocol/tuning.ts'

const UNIVERSAL: Dish = {
  oscillatorHz: 9_750_000_000,
  highBand: { fromHz: 11_700_000_000, oscillatorHz: 10_600_000_000 },
}
const C_BAND: Dish = { oscillatorHz: 5_150_000_000 }
const JAPANESE: Dish = { oscillatorHz: 10_678_000_000 }
/** DiSEqC: from the master with no reply wanted, to any LNB or switch, "write to port group 0". */
const SET_COMMITTED_SWITCHES = [0xe0, 0x10, 0x38]

function usualDish({ deliverySystem, frequencyHz }: Tuning): Dish {
  if (deliverySystem === 'isdb-s') return JAPANESE
  return frequencyHz < C_BAND.oscillatorHz ? C_BAND : UNIVERSAL
}

export function dishControl(tuning: Tuning, dishes: Dish[]): DishControl | undefined {
  if (!isSatellite(tuning)) return undefined
  const input = tuning.dish ?? 0
  const { oscillatorHz, highBand } = dishes[input] ?? usualDish(tuning)
  const tone = highBand !== undefined && tuning.frequencyHz >= highBand.fromHz
  const isHorizontal = tuning.polarisation === 'horizontal' || tuning.polarisation === 'left'
  // The high nibble clears all four switches, and the low one sets them.
  const switches = 0xf0 | (input << 2) | (Number(isHorizontal) << 1) | Number(tone)
  return {
    oscillatorHz: tone ? highBand.oscillatorHz : oscillatorHz,
    voltage: isHorizontal ? 18 : 13,
    tone,
    diseqc: dishes.length > 1 || tuning.dish !== undefined ? [...SET_COMMITTED_SWITCHES, switches] : undefined,
  }
}
