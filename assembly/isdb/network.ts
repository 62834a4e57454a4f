// What ISDB adds to a NIT's entry (ARIB STD-B10 part 2, §6.2.32 and §6.2.42).

import { u16At, u8At } from '../bytes'
import { closeArray, integer, openArray } from '../json'
import { bodyOf, endOf, find } from '../mpeg/descriptors'
import { TS_INFORMATION } from './family'

const PARTIAL_RECEPTION = 0xfb

export function writeIsdbEntry(start: usize, end: usize): void {
  const information = find(start, end, TS_INFORMATION, 1)
  if (information) integer('remoteControlKey', u8At(bodyOf(information)))
  const partial = find(start, end, PARTIAL_RECEPTION)
  if (!partial) return
  openArray('oneSegServiceIds')
  for (let at = bodyOf(partial); at + 2 <= endOf(partial); at += 2) integer('', u16At(at))
  closeArray()
}
