// DSM-CC object carousels (ETSI TS 102 809 annex B). Objects have keys of one byte.

import { deflateSync } from 'node:zlib'
import { concat, sized, uint16, uint32, type Bytes } from './fields.ts'
import { longSection } from './sections.ts'

export const CAROUSEL_ID = 7
const MODULE_ID = 1
const DII_TRANSACTION = 0x80000002
const TIMEOUT_US = 60_000_000
const DELIVERY_PARAMETERS_USE = 0x16
const OBJECT_USE = 0x17
/** Fills a section. */
export const MAX_BLOCK_SIZE = 4066

const zeros = (size: number): Buffer => Buffer.alloc(size)
const terminated = (text: string): Buffer => Buffer.from(`${text}\0`)
const sized16 = (body: Bytes): Buffer => concat(uint16(body.length), body)
const sized32 = (body: Bytes): Buffer => concat(uint32(body.length), body)

/** A file's content, or the keys of a directory's entries by name. */
export type CarouselObjectSpec = string | Uint8Array | Record<string, number>

const isFile = (object?: CarouselObjectSpec): object is string | Uint8Array =>
  typeof object === 'string' || object instanceof Uint8Array

/** One module that holds all the objects, each keyed by its index; the first is the root. The DSI and DII come first. */
export function objectCarousel(
  objects: CarouselObjectSpec[],
  { version = 0, compressed = false, originalSize = 0, blockSize = 200, componentTag = 0 } = {},
): Buffer[] {
  const tap = (use: number, selector: Bytes): Buffer =>
    concat(zeros(2), uint16(use), uint16(componentTag), sized(selector))
  const binder = concat([1], tap(DELIVERY_PARAMETERS_USE, concat([0, 1], uint32(DII_TRANSACTION), uint32(TIMEOUT_US))))
  const infoOf = (object?: CarouselObjectSpec): Buffer =>
    sized16(isFile(object) ? concat(zeros(4), uint32(Buffer.byteLength(object))) : [])
  const kindOf = (key: number): Buffer => terminated(isFile(objects[key]) ? 'fil' : key ? 'dir' : 'srg')
  const reference = (key: number): Buffer => {
    const location = concat(uint32(CAROUSEL_ID), uint16(MODULE_ID), [1, 0], sized([key]))
    const profile = concat([0, 2], Buffer.from('ISOP'), sized(location), Buffer.from('ISO@'), sized(binder))
    return concat(sized32(kindOf(key)), uint32(1), Buffer.from('ISO\x06'), sized32(profile))
  }
  const binding = ([name, key]: [string, number]): Buffer =>
    concat(
      [1],
      sized(terminated(name)),
      sized(kindOf(key)),
      [isFile(objects[key]) ? 1 : 2],
      reference(key),
      infoOf(objects[key]),
    )
  const messages = objects.map((object, key) => {
    const body = isFile(object)
      ? sized32(Buffer.from(object))
      : concat(uint16(Object.keys(object).length), ...Object.entries(object).map(binding))
    return concat(
      Buffer.from('BIOP'),
      [1, 0, 0, 0],
      sized32(concat(sized([key]), sized32(kindOf(key)), infoOf(object), [0], sized32(body))),
    )
  })
  const original = concat(...messages)
  const module = compressed ? deflateSync(original) : original
  const info = concat(
    uint32(TIMEOUT_US),
    uint32(TIMEOUT_US),
    zeros(4),
    [1],
    tap(OBJECT_USE, []),
    sized(compressed ? [0x09, 5, 0x78, ...uint32(originalSize || original.length)] : []),
  )
  const dsi = concat(Buffer.alloc(20, 0xff), zeros(2), sized16(concat(reference(0), zeros(4))))
  const entry = concat(uint16(MODULE_ID), uint32(module.length), [version], sized(info))
  const dii = concat(uint32(CAROUSEL_ID), uint16(blockSize), zeros(12), uint16(1), entry, zeros(2))
  const blockCount = Math.ceil(module.length / blockSize)
  const lastSectionNumber = Math.min(blockCount - 1, 0xff)
  const blocks = Array.from({ length: blockCount }, (_, block) => {
    const data = module.subarray(block * blockSize, (block + 1) * blockSize)
    const ddb = message(0x1003, CAROUSEL_ID, concat(uint16(MODULE_ID), [version, 0xff], uint16(block), data))
    return longSection(0x3c, MODULE_ID, ddb, { version, sectionNumber: block & 0xff, lastSectionNumber })
  })
  return [
    longSection(0x3b, 0, message(0x1006, 0x80000000, dsi)),
    longSection(0x3b, 2, message(0x1002, DII_TRANSACTION | (version << 16), dii)),
    ...blocks,
  ]
}

function message(messageId: number, transactionId: number, body: Bytes): Buffer {
  return concat([0x11, 0x03], uint16(messageId), uint32(transactionId), [0xff, 0], sized16(body))
}
