// The 8-bit code of ARIB STD-B24 (volume 1, part 2, chapter 7): four graphic sets, shifted as in ISO 2022.

import { u8At } from '../bytes'
import * as sets from './arib-sets'

/** Which sets a text starts with. */
export const enum AribProfile {
  Tables,
  Captions,
  OneSegCaptions,
  LatinCaptions,
}

/** Marks a downloaded character: the DRCS set's number is in bits 16 to 19, and its code below them. */
export const DRCS = 0x1000000

const LS1 = 0x0e
const LS0 = 0x0f
const SS2 = 0x19
const ESC = 0x1b
const SS3 = 0x1d
const MACRO = 0x95
const CSI = 0x9b

/** G0 to G2 after each default macro, 0x60 to 0x6F (table 7-18). Lower case stands for DRCS 1 to 15. */
const DEFAULT_MACROS = 'BJ0B10Ba02452352a5abcdefghijklmnoBb0Bc0Bd010JJ2a'

const designated = memory.data(4 * 2, 2)
let left = 0
let right = 2

function designate(slot: i32, set: i32): void {
  store<u16>(designated + <usize>slot * 2, set)
}

function begin(g0: i32, g1: i32, g2: i32, g3: i32): void {
  designate(0, g0)
  designate(1, g1)
  designate(2, g2)
  designate(3, g3)
  left = 0
  right = 2
}

/** Goes back to the sets that a text starts with. */
export function resetArib(profile: AribProfile): void {
  const letters = sets.ALPHANUMERIC
  if (profile == AribProfile.LatinCaptions) begin(letters, letters, sets.LATIN_EXTENSION, sets.LATIN_SPECIAL)
  else if (profile == AribProfile.OneSegCaptions) begin(sets.DRCS_0 + 1, letters, sets.KANJI, sets.MACROS)
  else begin(sets.KANJI, letters, sets.HIRAGANA, profile == AribProfile.Tables ? sets.KATAKANA : sets.MACROS)
}

function macroSet(index: i32): i32 {
  const name = DEFAULT_MACROS.charCodeAt(index)
  return name > 0x60 ? sets.DRCS_0 + name - 0x60 : name
}

function runMacro(code: i32): void {
  const first = (code & 0x0f) * 3
  if (code >> 4 == 6) begin(macroSet(first), macroSet(first + 1), macroSet(first + 2), sets.MACROS)
}

/** Tables 7-1 and 7-2. Returns where the sequence ends. */
function escape(at: usize, end: usize): usize {
  const start = at
  let slot = 0
  let downloaded = 0
  for (; at < end && u8At(at) >> 4 == 2; at++) {
    if (u8At(at) == 0x20) downloaded = sets.DOWNLOADED
    else if (u8At(at) >= 0x28) slot = u8At(at) & 3
  }
  if (at == end) return end
  const last = u8At(at)
  if (at > start) designate(slot, downloaded | last)
  else if (last == 0x6e || last == 0x6f) left = last - 0x6c
  else if (last >= 0x7c && last <= 0x7e) right = 0x7f - last
  return at + 1
}

/** Where the parameters of a control code end (tables 7-15 to 7-17). That may be past `end`. */
function parametersEnd(code: i32, at: usize, end: usize): usize {
  switch (code) {
    case 0x16: // PAPF
    case 0x8b: // SZX
    case 0x91: // FLC
    case 0x93: // POL
    case 0x94: // WMM
    case 0x97: // HLC
    case 0x98: // RPC
      return at + 1
    case 0x1c: // APS
    case 0x9d: // TIME
      return at + 2
    case 0x90: // COL
    case 0x92: // CDC
      return at + (u8At(at) == 0x20 ? 2 : 1)
    case MACRO:
      while (at < end && !(u8At(at - 1) == MACRO && u8At(at) == 0x4f)) at++
      return at + 1
    case CSI:
      while (at < end && u8At(at) < 0x40) at++
      return at + 1
    default:
      return at
  }
}

function isGraphic(byte: i32): bool {
  return (byte & 0x7f) > 0x20 && (byte & 0x7f) < 0x7f
}

/** Reads on with the sets in force. Shifts, designations and default macros are dealt with here. */
export function decodeArib(
  at: usize,
  end: usize,
  takeCharacter: (code: i32) => void,
  takeControl: (code: i32, parameters: usize, end: usize) => void,
): void {
  let singleShift = 0
  while (at < end) {
    const byte = u8At(at++)
    if (isGraphic(byte)) {
      const slot = byte >= 0x80 ? right : singleShift ? singleShift : left
      const set = <i32>load<u16>(designated + <usize>slot * 2)
      const isPair = sets.isTwoByteSet(set)
      if (isPair && (at == end || !isGraphic(u8At(at)))) continue
      const code = isPair ? ((byte << 8) | u8At(at++)) & 0x7f7f : byte & 0x7f
      singleShift = 0
      if (set == sets.MACROS) runMacro(code)
      else if (set & sets.DOWNLOADED) takeCharacter(DRCS | ((set & 0x0f) << 16) | code)
      else takeCharacter(isPair ? sets.twoByteCharacter(set, code >> 8, code & 0x7f) : sets.oneByteCharacter(set, code))
    } else if (byte == 0x20) takeCharacter(byte)
    else if (byte == LS0 || byte == LS1) left = LS0 - byte
    else if (byte == SS2 || byte == SS3) singleShift = byte == SS2 ? 2 : 3
    else if (byte == ESC) at = escape(at, end)
    else {
      const next = parametersEnd(byte, at, end)
      if (next <= end) takeControl(byte, at, next)
      at = next
    }
  }
}
