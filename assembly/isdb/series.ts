// The series descriptor (ARIB STD-B10 part 2, §6.2.33).

import { u16At, u8At } from '../bytes'
import { character, closeString, openString } from '../json'
import { bodyOf } from '../mpeg/descriptors'

export const SERIES = 0xd5

function putHex(value: i32): void {
  for (let shift = 12; shift >= 0; shift -= 4) character('0123456789abcdef'.charCodeAt((value >> shift) & 0x0f))
}

/** A series' number is the broadcaster's own, so its id is the network's too, as in '7ed0/01a4'. */
export function writeSeries(descriptor: usize, originalNetworkId: i32): void {
  if (u8At(descriptor + 1) < 8) return
  openString('seriesId')
  putHex(originalNetworkId)
  character(0x2f)
  putHex(u16At(bodyOf(descriptor)))
  closeString()
}
