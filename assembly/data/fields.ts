// Fields that are not text in a broadcast character table.

import { u8At } from '../bytes'
import { Cursor } from '../cursor'
import { character, closeString, openString } from '../json'

function putDigit(digit: i32): void {
  character(digit + (digit < 10 ? 0x30 : 0x57))
}

function putHex(byte: i32): void {
  putDigit(byte >> 4)
  putDigit(byte & 0xf)
}

/** Writes the next `size` bytes in hexadecimal. */
export function writeHex(key: string, from: Cursor, size: usize): void {
  openString(key)
  for (let at = from.skip(size); at < from.at; at++) putHex(u8At(at))
  closeString()
}

/** Writes the next `size` bytes as ASCII, with any others escaped as in a URL. */
export function writeAscii(key: string, from: Cursor, size: usize): void {
  openString(key)
  for (let at = from.skip(size); at < from.at; at++) {
    if (u8At(at) < 0x80) {
      character(u8At(at))
    } else {
      character(0x25)
      putHex(u8At(at))
    }
  }
  closeString()
}

/** A count of 90 kHz ticks in the low 33 bits of five bytes, of which `first` has been read. */
export function ticks(first: i32, from: Cursor): i64 {
  return ((<i64>(first & 1)) << 32) | (<i64>from.long())
}
