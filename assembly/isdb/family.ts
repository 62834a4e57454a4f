// ISDB uses DVB's tables, with other text and with local time. This tells them apart by what only ISDB sends.

import { lengthAt, u16At, u32At, u8At } from '../bytes'
import { PRIVATE_DATA_SPECIFIER, bodyOf, endOf, tagOf } from '../mpeg/descriptors'
import { Charset } from '../text/charsets'
import { chooseNetwork } from '../text/dvb'

export const enum Family {
  Dvb,
  Japan,
  Brazil,
}

// ARIB STD-B10 part 1, table 5-3.
export const AUDIO_COMPONENT = 0xc4
export const TS_INFORMATION = 0xcd
export const ISDB_T_DELIVERY = 0xfa
const SYSTEM_MANAGEMENT = 0xfe
const JPN = 0x6a706e
const HOUR_MS: i64 = 3_600_000

export let family = Family.Dvb

export function adoptFamily(found: Family): void {
  family = found
}

/** How far the times in the tables are ahead of UTC. */
export function broadcastOffsetMs(): i64 {
  return family == Family.Dvb ? 0 : family == Family.Japan ? 9 * HOUR_MS : -3 * HOUR_MS
}

export function beginTextOf(originalNetworkId: i32): void {
  const prescribed = family == Family.Dvb ? Charset.Iso6937 : family == Family.Japan ? Charset.Arib : Charset.Latin9
  chooseNetwork(originalNetworkId, prescribed)
}

/** Japan's satellites, whose ids DVB has given to others. */
export function mayBeJapaneseSatellite(networkId: i32): bool {
  return networkId == 4 || networkId == 6 || networkId == 7
}

function isJapaneseTerrestrial(networkId: i32): bool {
  return networkId >= 0x7880 && networkId <= 0x7fe8
}

function isdbOf(networkId: i32): Family {
  return isJapaneseTerrestrial(networkId) || mayBeJapaneseSatellite(networkId) ? Family.Japan : Family.Brazil
}

/** Like `find` in a loop not yet checked, but blind to tags that a DVB operator has claimed. */
function findUnclaimed(lengthField: usize, sectionEnd: usize, tag: i32, minimumSize: i32): usize {
  const end = min(sectionEnd, lengthField + 2 + lengthAt(lengthField))
  for (let at = lengthField + 2; at + 2 <= end && endOf(at) <= end; at = endOf(at)) {
    if (tagOf(at) == PRIVATE_DATA_SPECIFIER) break
    if (tagOf(at) == tag && u8At(at + 1) >= minimumSize) return at
  }
  return 0
}

export function familyOfNit(section: usize, end: usize): Family {
  const networkId = u16At(section + 3)
  if (mayBeJapaneseSatellite(networkId) && findUnclaimed(section + 8, end, SYSTEM_MANAGEMENT, 2)) return Family.Japan
  const entry = section + 12 + lengthAt(section + 8)
  if (entry + 6 > end) return Family.Dvb
  const isIsdb = findUnclaimed(entry + 4, end, TS_INFORMATION, 2) && findUnclaimed(entry + 4, end, ISDB_T_DELIVERY, 2)
  return isIsdb || isJapaneseTerrestrial(networkId) ? isdbOf(networkId) : Family.Dvb
}

/** A terrestrial ISDB network is one stream, and says which EITs a service has in bits that DVB reserves. */
export function familyOfSdt(section: usize, end: usize): Family {
  const networkId = u16At(section + 8)
  if (section + 16 > end || networkId != u16At(section + 3)) return Family.Dvb
  const flags = u8At(section + 13) >> 2
  return (flags > 0x38 && flags < 0x3f) || isJapaneseTerrestrial(networkId) ? isdbOf(networkId) : Family.Dvb
}

export function familyOfEit(section: usize, end: usize): Family {
  if (section + 26 > end) return Family.Dvb
  const networkId = u16At(section + 10)
  if (isJapaneseTerrestrial(networkId)) return Family.Japan
  const audio = findUnclaimed(section + 24, end, AUDIO_COMPONENT, 9)
  if (!audio) return Family.Dvb
  if (u32At(bodyOf(audio) + 6) >> 8 == JPN) return Family.Japan
  return networkId == u16At(section + 8) || mayBeJapaneseSatellite(networkId) ? isdbOf(networkId) : Family.Dvb
}
