// Bytes to text, for files whose encoding is unstated, or stated wrongly.

import { isUtf8 } from 'node:buffer'
import { TextDecoder } from 'node:util'
import { peek, type Bytes } from './source.ts'

const SNIFFED_BYTES = 1024
const DECLARED = /^\s*<\?xml[^>]*encoding\s*=\s*["']?([\w-]+)|^#EXTENC:\s*([\w-]+)/im
/** Their characters may hold ASCII bytes, so they cannot be told from UTF-8 a line at a time. */
const MULTI_BYTE = /^(shift_jis|euc-|gb|big5|iso-2022)/
/** Western words hardly ever have three accented letters in a row; Cyrillic ones are nothing else. */
const CYRILLIC_WORD = /[\xc0-\xff]{3}/

type Decode = (chunk?: Buffer) => string

/** Streaming also avoids a fast path in some Node versions that reads Windows-1252 as Latin-1. */
function decoderOf(encoding: string): Decode {
  const decoder = new TextDecoder(encoding)
  return (chunk) => decoder.decode(chunk, { stream: chunk !== undefined })
}

function declaredIn(start: Buffer): string | undefined {
  const [, xml, m3u] = DECLARED.exec(start.toString('latin1', 0, SNIFFED_BYTES)) ?? []
  try {
    const { encoding } = new TextDecoder(xml ?? m3u)
    return encoding.startsWith('utf-') ? undefined : encoding
  } catch {
    return undefined
  }
}

/** Each line is UTF-8 if it can be, since lists are pasted together from many others. */
function mixedDecoder(declared: string | undefined): Decode {
  const western = decoderOf(declared ?? 'windows-1252')
  const cyrillic = declared ? western : decoderOf('windows-1251')
  let held = Buffer.alloc(0)
  const decodeLine = (line: string): string => {
    const bytes = Buffer.from(line, 'latin1')
    return isUtf8(bytes) ? bytes.toString() : (CYRILLIC_WORD.test(line) ? cyrillic : western)(bytes)
  }
  return (chunk) => {
    const bytes = chunk && held.length ? Buffer.concat([held, chunk]) : (chunk ?? held)
    const end = chunk ? wholeLength(bytes) : bytes.length
    const whole = bytes.subarray(0, end)
    held = Buffer.from(bytes.subarray(end))
    return isUtf8(whole) ? whole.toString() : whole.toString('latin1').replace(/[^\r\n]+/g, decodeLine)
  }
}

/** Up to the last line's end; or, in a file that is one long line, up to the last character's start. */
function wholeLength(bytes: Buffer): number {
  const lineEnd = Math.max(bytes.lastIndexOf('\n'), bytes.lastIndexOf('\r')) + 1
  if (bytes.length - lineEnd < SNIFFED_BYTES) return lineEnd
  let end = bytes.length - 1
  while (end > bytes.length - 4 && ((bytes[end] ?? 0) & 0xc0) === 0x80) end--
  return end
}

function decoderFor(start: Buffer): Decode {
  const [first, second] = start
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return decoderOf('utf-16le')
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return decoderOf('utf-16be')
  const declared = declaredIn(start)
  return declared && MULTI_BYTE.test(declared) ? decoderOf(declared) : mixedDecoder(declared)
}

/** The text in pieces, with every line ending as LF and no byte order marks. */
export async function* textOf(source: Bytes): AsyncIterable<string> {
  const [start, bytes] = await peek(source, SNIFFED_BYTES)
  const decode = decoderFor(start)
  let endedInReturn = false
  const tidy = (text: string): string => {
    const rest = endedInReturn && text.startsWith('\n') ? text.slice(1) : text
    if (text) endedInReturn = text.endsWith('\r')
    return rest.replace(/\r\n?/g, '\n').replaceAll('\ufeff', '')
  }
  for await (const chunk of bytes) yield tidy(decode(chunk))
  yield tidy(decode())
}

/** A copy. V8 keeps a whole piece of a file alive for as long as any slice of it is. */
export function detached(text: string): string {
  return Buffer.from(text).toString()
}
