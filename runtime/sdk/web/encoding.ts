import { fromByteString, toByteString, viewOf, type BufferSource } from './bytes.ts'
import { askHost } from './host.ts'

/** Bytes grow up to sixfold in JSON, so long inputs cross in parts. */
const PART_BYTES = 128 << 10

let lastDecoder = 0

export const btoa = (bytes: string): string => askHost('base64.encode', { bytes: String(bytes) })
export const atob = (text: string): string => askHost('base64.decode', { text: String(text) })

export class TextEncoder {
  readonly encoding = 'utf-8'

  encode(text = ''): Uint8Array<ArrayBuffer> {
    return fromByteString(askHost('text.encode', { text: String(text) }))
  }

  encodeInto(text: string, destination: Uint8Array): { read: number; written: number } {
    let read = 0
    let written = 0
    for (const character of String(text)) {
      const size = character.length > 1 ? 4 : character < '\x80' ? 1 : character < '\u0800' ? 2 : 3
      if (written + size > destination.length) break
      read += character.length
      written += size
    }
    destination.set(this.encode(String(text).slice(0, read)))
    return { read, written }
  }
}

export class TextDecoder {
  readonly encoding: string
  readonly fatal: boolean
  readonly ignoreBOM: boolean
  readonly #id = ++lastDecoder
  #isStreaming = false

  constructor(label = 'utf-8', options?: { fatal?: boolean; ignoreBOM?: boolean }) {
    this.encoding = askHost('text.encoding', { label: String(label) })
    this.fatal = Boolean(options?.fatal)
    this.ignoreBOM = Boolean(options?.ignoreBOM)
  }

  decode(input: BufferSource = new ArrayBuffer(0), options?: { stream?: boolean }): string {
    let rest = viewOf(input)
    const parts: string[] = []
    do {
      const bytes = toByteString(rest.subarray(0, PART_BYTES))
      rest = rest.subarray(PART_BYTES)
      parts.push(this.#decodePart(bytes, rest.length > 0 || Boolean(options?.stream)))
    } while (rest.length)
    return parts.join('')
  }

  #decodePart(bytes: string, stream: boolean): string {
    const { encoding, fatal, ignoreBOM } = this
    const isContinued = this.#isStreaming
    // An error ends the stream.
    this.#isStreaming = false
    const text = askHost('text.decode', { decoder: this.#id, isContinued, encoding, fatal, ignoreBOM, stream, bytes })
    this.#isStreaming = stream
    return text
  }
}
