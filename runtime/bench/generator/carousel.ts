// DSM-CC object carousels (ETSI TS 102 809 annex B). Objects have keys of one byte.

import { deflateSync } from 'node:zlib'
import { concat, sized, uint16, uint32, type Bytes } from './fields.ts'
import { longSection } from './sections.ts'

const CAROUSEL_ID = 7
const MODULE_ID = 1
const BLOCK_SIZE = 200

const zeros = (size: number): Buffer => Buffer.alloc(size)
const terminated = (text: string): Buffer => Buffer.from(`${text}\0`)
const sized16 = (body: Bytes): Buffer => concat(uint16(body.length), body)
const sized32 = (body: Bytes): Buffer => concat(uint32(body.length), body)

/** A file's text, or the keys of a directory's entries by name. */
export type CarouselObjectSpec = string | Record<string, number>

/** One module that holds all the objects, each keyed by its index; the first is the root. The DSI and DII come first. */
export function objectCarousel(
  objects: CarouselObjectSpec[],
  { version = 0, compressed = false, originalSize = 0 } = {},
): Buffer[] {
  const kindOf = (key: number): Buffer => terminated(typeof objects[key] === 'string' ? 'fil' : key ? 'dir' : 'srg')
  const reference = (key: number): Buffer => {
    const location = concat(uint32(CAROUSEL_ID), uint16(MODULE_ID), [1, 0], sized([key]))
    const profile = concat([0, 1], Buffer.from('ISOP'), sized(location))
    return concat(sized32(kindOf(key)), uint32(1), Buffer.from('ISO\x06'), sized32(profile))
  }
  const binding = ([name, key]: [string, number]): Buffer =>
    concat(
      [1],
      sized(terminated(name)),
      sized(kindOf(key)),
      [typeof objects[key] === 'string' ? 1 : 2],
      reference(key),
      zeros(2),
    )
  const messages = objects.map((object, key) => {
    const body =
      typeof object === 'string'
        ? sized32(Buffer.from(object))
        : concat(uint16(Object.keys(object).length), ...Object.entries(object).map(binding))
    return concat(
      Buffer.from('BIOP'),
      [1, 0, 0, 0],
      sized32(concat(sized([key]), sized32(kindOf(key)), zeros(3), sized32(body))),
    )
  })
  const original = concat(...messages)
  const module = compressed ? deflateSync(original) : original
  const info = concat(zeros(13), sized(compressed ? [0x09, 5, 0x78, ...uint32(originalSize || original.length)] : []))
  const dsi = concat(Buffer.alloc(20, 0xff), zeros(2), sized16(concat(reference(0), zeros(4))))
  const entry = concat(uint16(MODULE_ID), uint32(module.length), [version], sized(info))
  const dii = concat(uint32(CAROUSEL_ID), uint16(BLOCK_SIZE), zeros(12), uint16(1), entry, zeros(2))
  const blocks = Array.from({ length: Math.ceil(module.length / BLOCK_SIZE) }, (_, block) => {
    const data = module.subarray(block * BLOCK_SIZE, (block + 1) * BLOCK_SIZE)
    const ddb = message(0x1003, CAROUSEL_ID, concat(uint16(MODULE_ID), [version, 0xff], uint16(block), data))
    return longSection(0x3c, MODULE_ID, ddb, { version, sectionNumber: block & 0xff })
  })
  return [
    longSection(0x3b, 0, message(0x1006, 0x80000000, dsi)),
    longSection(0x3b, 2, message(0x1002, 0x80000002 | (version << 16), dii)),
    ...blocks,
  ]
}

function message(messageId: number, transactionId: number, body: Bytes): Buffer {
  return concat([0x11, 0x03], uint16(messageId), uint32(transactionId), [0xff, 0], sized16(body))
}
