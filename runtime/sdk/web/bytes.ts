import type { ByteString } from '../../protocol/web.ts'

/** Well under the number of arguments that a call may have. */
const BYTES_PER_CALL = 8192

export type BufferSource = ArrayBuffer | ArrayBufferView

export function viewOf(source: BufferSource): Uint8Array {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
  if (source instanceof ArrayBuffer) return new Uint8Array(source)
  throw new TypeError('Expected an ArrayBuffer, or a view of one')
}

export function toByteString(bytes: Uint8Array): ByteString {
  const parts: string[] = []
  for (let at = 0; at < bytes.length; at += BYTES_PER_CALL)
    parts.push(Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + BYTES_PER_CALL)) as string)
  return parts.join('')
}

export function fromByteString(text: ByteString): Uint8Array<ArrayBuffer> {
  const { length } = text
  const bytes = new Uint8Array(length)
  for (let at = 0; at < length; at++) bytes[at] = text.charCodeAt(at)
  return bytes
}

export function concatenate(parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, 0))
  let at = 0
  for (const part of parts) {
    bytes.set(part, at)
    at += part.length
  }
  return bytes
}
