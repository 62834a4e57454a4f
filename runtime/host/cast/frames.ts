// Cast v2 frames: a 32-bit big-endian length, then a CastMessage of Open Screen's cast_channel.proto.

import { isUtf8 } from 'node:buffer'
import protobuf from 'protobufjs'
import { NamedError } from '../../protocol/calls.ts'
import { MAX_CAST_FRAME_BYTES, type CastMessage } from '../../protocol/cast-link.ts'
import { messageOf } from '../files.ts'

const HEADER_BYTES = 4
const MAX_NAME_LENGTH = 256
const CASTV2_1_0 = 0
const STRING = 0
const BINARY = 1

// Text is declared as bytes, which is the same on the wire, so that a lone surrogate never goes out as invalid UTF-8.
const CAST_MESSAGE = protobuf
  .parse(
    `syntax = "proto2";
    message CastMessage {
      required int32 protocol_version = 1;
      required string source_id = 2;
      required string destination_id = 3;
      required string namespace = 4;
      required int32 payload_type = 5;
      optional bytes payload_utf8 = 6;
      optional bytes payload_binary = 7;
    }`,
  )
  .root.lookupType('CastMessage')

interface Fields {
  protocolVersion: number
  sourceId: string
  destinationId: string
  namespace: string
  payloadType: number
  payloadUtf8?: Uint8Array
  payloadBinary?: Uint8Array
}

function checkSize(size: number): void {
  if (size > MAX_CAST_FRAME_BYTES)
    throw new NamedError('QuotaExceededError', `A Cast message of ${size} bytes is over the limit of 64 KiB`)
}

export function encodeFrame({ source, destination, namespace, payload, isBinary }: CastMessage): Buffer {
  const fields: Fields = {
    protocolVersion: CASTV2_1_0,
    sourceId: source,
    destinationId: destination,
    namespace,
    ...(isBinary
      ? { payloadType: BINARY, payloadBinary: Buffer.from(payload, 'base64') }
      : { payloadType: STRING, payloadUtf8: Buffer.from(payload) }),
  }
  const body = CAST_MESSAGE.encode(fields).finish()
  checkSize(body.length)
  const frame = Buffer.allocUnsafe(HEADER_BYTES + body.length)
  frame.set(body, frame.writeUInt32BE(body.length))
  return frame
}

function fieldsOf(body: Buffer): Fields {
  try {
    return CAST_MESSAGE.decode(body) as unknown as Fields
  } catch (cause) {
    throw new Error(`A frame is not a CastMessage: ${messageOf(cause)}`, { cause })
  }
}

/** Throws if it is malformed. */
export function decodeMessage(body: Buffer): CastMessage {
  const fields = fieldsOf(body)
  const { sourceId: source, destinationId: destination, namespace, payloadType } = fields
  if ([source, destination, namespace].some(({ length }) => !length || length > MAX_NAME_LENGTH))
    throw new Error(`An id or a namespace is empty, or over ${MAX_NAME_LENGTH} characters`)
  if (payloadType !== STRING && payloadType !== BINARY) throw new Error(`There is no payload type ${payloadType}`)
  const bytes = Buffer.from((payloadType === STRING ? fields.payloadUtf8 : fields.payloadBinary) ?? [])
  if (payloadType === STRING && !isUtf8(bytes)) throw new Error('A text payload is not UTF-8')
  if (payloadType === STRING) return { source, destination, namespace, payload: bytes.toString() }
  return { source, destination, namespace, payload: bytes.toString('base64'), isBinary: true }
}

/** Cuts a stream into the bodies of its frames. */
export class FrameReader {
  #chunks: Buffer[] = []
  #size = 0

  push(chunk: Buffer): void {
    this.#chunks.push(chunk)
    this.#size += chunk.length
  }

  /** Throws as soon as a header promises too much. */
  next(): Buffer | undefined {
    const size = this.#front(HEADER_BYTES)?.readUInt32BE()
    if (size === undefined) return undefined
    checkSize(size)
    const end = HEADER_BYTES + size
    const front = this.#front(end)
    if (!front) return undefined
    this.#size -= end
    if (front.length > end) this.#chunks[0] = front.subarray(end)
    else this.#chunks.shift()
    return front.subarray(HEADER_BYTES, end)
  }

  /** Joins chunks only once there is enough, so a frame that comes a byte at a time is not copied for each. */
  #front(bytes: number): Buffer | undefined {
    if (this.#size < bytes) return undefined
    if ((this.#chunks[0]?.length ?? 0) < bytes) this.#chunks = [Buffer.concat(this.#chunks)]
    return this.#chunks[0]
  }
}
