// The extended event descriptor (EN 300 468 §6.2.15), whose items and text run on from one to the next.

import { u32At, u8At } from '../bytes'
import { closeArray, closeObject, openArray, openObject, openString } from '../json'
import { bodyOf, endOf, fieldEnd } from '../mpeg/descriptors'
import { closeJoinedText, joinText, writeText } from '../text/dvb'

/** Sixteen for each of four languages. */
const MAX_PARTS = 64
const parts = memory.data(MAX_PARTS * 4, 4)
let partCount = 0

function partAt(index: i32): usize {
  return load<u32>(parts + <usize>index * 4)
}

function numberOf(part: usize): i32 {
  return u8At(bodyOf(part)) >> 4
}

function languageAt(at: usize): u32 {
  return (u32At(at) >> 8) | 0x202020
}

function itemsEndOf(part: usize): usize {
  return bodyOf(part) + 5 + u8At(bodyOf(part) + 4)
}

/** Keeps a sound descriptor, in the order of their numbers, for `writeExtendedEvent`. */
export function noteExtendedEvent(part: usize): void {
  if (partCount == MAX_PARTS || !fieldEnd(fieldEnd(bodyOf(part) + 4, endOf(part)), endOf(part))) return
  let index = partCount++
  for (; index && numberOf(partAt(index - 1)) > numberOf(part); index--)
    store<u32>(parts + <usize>index * 4, partAt(index - 1))
  store<u32>(parts + <usize>index * 4, part)
}

function keepLanguage(language: u32): i32 {
  let kept = 0
  for (let i = 0; i < partCount; i++)
    if (languageAt(bodyOf(partAt(i)) + 1) == language) store<u32>(parts + 4 * kept++, partAt(i))
  return kept
}

function closeItem(): void {
  closeJoinedText()
  closeObject()
}

/** An item without a name continues the one before it. */
function writeItems(): void {
  let isOpen = false
  for (let i = 0; i < partCount; i++) {
    const end = itemsEndOf(partAt(i))
    for (let name = bodyOf(partAt(i)) + 5; name < end;) {
      const text = fieldEnd(name, end)
      const next = fieldEnd(text, end)
      if (!next) break
      if (u8At(name) || !isOpen) {
        if (isOpen) closeItem()
        else openArray('items')
        isOpen = true
        openObject('')
        writeText('name', name + 1, text)
        openString('text')
      }
      joinText(text + 1, next)
      name = next
    }
  }
  if (!isOpen) return
  closeItem()
  closeArray()
}

function writeDescription(): void {
  let isOpen = false
  for (let i = 0; i < partCount; i++) {
    const text = itemsEndOf(partAt(i))
    if (!u8At(text)) continue
    if (!isOpen) openString('description')
    isOpen = true
    joinText(text + 1, text + 1 + u8At(text))
  }
  if (isOpen) closeJoinedText()
}

/** Writes what was noted in the language of the short event, if there is one, or else in the first language. */
export function writeExtendedEvent(shortEvent: usize): void {
  if (!partCount) return
  const kept = shortEvent ? keepLanguage(languageAt(bodyOf(shortEvent))) : 0
  partCount = kept || keepLanguage(languageAt(bodyOf(partAt(0)) + 1))
  writeItems()
  writeDescription()
  partCount = 0
}
