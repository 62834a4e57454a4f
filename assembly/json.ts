// Writes events as JSON. Every value is followed by a comma, which closing its container takes back.
// The JSON is in Latin-1, with escapes for the rest, which the host reads much faster than UTF-8.
// An item of an array has the key ''.

import { reserveScratch } from './arena'
import { events } from './host'

/** No event is larger: a section has at most 4,096 bytes, and none of them gives 128 bytes of JSON. */
const MAX_EVENT_BYTES: usize = 512 << 10
const CAPACITY: usize = MAX_EVENT_BYTES + (64 << 10)
const COMMA = 0x2c
const QUOTE = 0x22
const BACKSLASH = 0x5c

const start = reserveScratch(CAPACITY)
let cursor = start
let eventStart = start

function put(byte: i32): void {
  store<u8>(cursor++, byte)
}

function putAscii(text: string): void {
  // Eight characters a step. What is written past the text's end is overwritten next.
  const length = <usize>text.length
  for (let i: usize = 0; i < length; i += 8) {
    const units = v128.load(changetype<usize>(text) + i * 2)
    v128.store(cursor + i, i8x16.narrow_i16x8_u(units, units))
  }
  cursor += length
}

function putKey(key: string): void {
  if (!key.length) return
  put(QUOTE)
  putAscii(key)
  put(QUOTE)
  put(0x3a)
}

function close(bracket: i32): void {
  if (load<u8>(cursor - 1) == COMMA) cursor--
  put(bracket)
  put(COMMA)
}

export function flush(): void {
  if (cursor > start) events(start, cursor - start - 1)
  cursor = eventStart = start
}

export function openEvent(type: string): void {
  eventStart = cursor
  openObject('')
  word('type', type)
}

/** Does nothing after `dropEvent`, so a reader with nothing to say opens an event and drops it. */
export function closeEvent(): void {
  if (cursor == eventStart) return
  closeObject()
  if (cursor - start > CAPACITY - MAX_EVENT_BYTES) flush()
}

/** Takes back all that was written since `openEvent`. */
export function dropEvent(): void {
  cursor = eventStart
}

export function openObject(key: string): void {
  putKey(key)
  put(0x7b)
}

export function closeObject(): void {
  close(0x7d)
}

export function openArray(key: string): void {
  putKey(key)
  put(0x5b)
}

export function closeArray(): void {
  close(0x5d)
}

export function integer(key: string, value: i64): void {
  putKey(key)
  if (value < 0) put(0x2d)
  let rest = <u64>abs(value)
  let at = cursor
  for (let power: u64 = 10; power <= rest; power *= 10) at++
  cursor = at + 1
  do {
    store<u8>(at--, 0x30 + <i32>(rest % 10))
    rest /= 10
  } while (rest)
  put(COMMA)
}

export function flag(key: string, value: bool): void {
  putKey(key)
  putAscii(value ? 'true,' : 'false,')
}

/** A string of our own, which needs no escapes. */
export function word(key: string, value: string): void {
  openString(key)
  putAscii(value)
  closeString()
}

export function openString(key: string): void {
  putKey(key)
  put(QUOTE)
}

export function closeString(): void {
  put(QUOTE)
  put(COMMA)
}

function putEscape(unit: i32): void {
  put(BACKSLASH)
  put(0x75)
  for (let shift = 12; shift >= 0; shift -= 4) put('0123456789abcdef'.charCodeAt((unit >> shift) & 0x0f))
}

/** Adds to the open string. Of the control characters only the line feed is kept. */
export function character(code: i32): void {
  if (code < 0x80) {
    if (code == QUOTE || code == BACKSLASH) put(BACKSLASH)
    if (code >= 0x20 && code != 0x7f) put(code)
    else if (code == 0x0a) putAscii('\\n')
  } else if (code < 0x100) {
    // 0x91 and 0x92 are the two codes that ISO 6429 leaves to the sender, and some send them as quotes.
    if (code >= 0xa0 || code == 0x91 || code == 0x92) put(code)
  } else if ((code >= 0xd800 && code < 0xe000) || code > 0x10ffff) {
    putEscape(0xfffd)
  } else if (code < 0x10000) {
    putEscape(code)
  } else {
    putEscape(0xd800 + ((code - 0x10000) >> 10))
    putEscape(0xdc00 + (code & 0x3ff))
  }
}

/** Adds the bytes to the open string up to the first that is not plain ASCII, and returns where that is. */
export function asciiRun(at: usize, end: usize): usize {
  while (at < end) {
    const bytes = v128.load(at)
    v128.store(cursor, bytes)
    // Adding one takes DEL and the upper half below the space, but for 0xFF, which becomes 0.
    const unprintable = i8x16.le_s(i8x16.add(bytes, i8x16.splat(1)), i8x16.splat(0x20))
    const escaped = v128.or(i8x16.eq(bytes, i8x16.splat(<i8>QUOTE)), i8x16.eq(bytes, i8x16.splat(<i8>BACKSLASH)))
    const plain = min(<usize>ctz(i8x16.bitmask(v128.or(unprintable, escaped)) | 0x10000), end - at)
    cursor += plain
    at += plain
    if (plain < 16) break
  }
  return at
}
