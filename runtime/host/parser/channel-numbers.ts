// The number that a network gives a service.

import type { Service } from '../../protocol/multiplex.ts'
import type { IsdbVariant, NetworkEntry } from '../../protocol/tables.ts'

type Numbering = Pick<Service, 'number' | 'simulcastNumber' | 'isHidden' | 'isOneSeg' | 'kind'>

/** A service listed more than once takes its first visible number; NorDig's lists come before its older numbers. */
export function dvbNumbering(serviceId: number, entries: NetworkEntry[]): Numbering {
  const own = entries.flatMap(({ channelNumbers }) => channelNumbers.filter((entry) => entry.serviceId === serviceId))
  const listed = own.filter(({ isListed }) => isListed)
  const ordinary = listed.length ? listed : own.filter(({ isSimulcast }) => !isSimulcast)
  const chosen = ordinary.find(({ number, visible }) => number && visible) ?? ordinary.find(({ number }) => number)
  const simulcast = own.find(({ number, isSimulcast }) => number && isSimulcast)
  const isHidden = chosen?.visible === false || ordinary.some(({ number, visible }) => !number && !visible)
  return {
    ...(chosen && { number: String(chosen.number) }),
    ...(simulcast && { simulcastNumber: String(simulcast.number) }),
    ...(isHidden && { isHidden }),
  }
}

/** A terrestrial service's id holds its type and its place: ARIB TR-B14 volume 7, and ABNT NBR 15603-2 annex H. */
function isdbNumber(variant: IsdbVariant, key: number, serviceId: number): string {
  const place = (serviceId & 7) + 1
  if (variant === 'brazil') return `${key}.${((serviceId >> 3) & 3) * 10 + place}`
  return String(((serviceId >> 7) & 3) * 200 + key * 10 + place).padStart(3, '0')
}

export function isdbNumbering(variant: IsdbVariant, serviceId: number, entries: NetworkEntry[]): Numbering {
  const key = entries.find(({ remoteControlKey }) => remoteControlKey)?.remoteControlKey
  const isOneSeg = entries.some(({ oneSegServiceIds }) => oneSegServiceIds?.includes(serviceId))
  // On Japan's satellites a service's id is its number.
  const isSatellite = entries.some(({ deliveries }) => deliveries?.[0]?.deliverySystem === 'isdb-s')
  const number = isSatellite ? String(serviceId).padStart(3, '0') : key && isdbNumber(variant, key, serviceId)
  return { ...(number && { number }), ...(isOneSeg && { isOneSeg, kind: 'tv' }) }
}
