import type { Programme } from '../../../protocol/multiplex.ts'
import { programmeOf } from '../../parser/multiplex-tables.ts'
import { Parser } from '../../parser/parser.ts'
import type { Tables } from './scanner.ts'
import { PACKET_BYTES, type StreamFile } from './stream-file.ts'

const BLOCK_BYTES = 512 * PACKET_BYTES
/** Several seconds of any broadcast, which repeats its PMT twice a second. */
const SEARCH_BYTES = 32 << 20

/** The last PMT between `tables` and `offset`, or else the first after it. */
export async function readProgramme(
  stream: StreamFile,
  tables: Tables,
  offset: number,
): Promise<Programme | undefined> {
  let programme: Programme | undefined
  const parser = new Parser((events) => {
    for (const event of events)
      if (event.type === 'pmt' && event.serviceId === tables.serviceId) programme = programmeOf(event)
  })
  try {
    let at = Math.max(tables.tablesOffset, stream.start)
    const limit = at + SEARCH_BYTES
    while (at < limit && (at < offset || !programme)) {
      const size = at < offset ? Math.min(offset - at, BLOCK_BYTES) : PACKET_BYTES * 16
      const { length } = await stream.read(parser.input.subarray(0, size), at)
      parser.pushInput(length)
      at += length
      // The parser holds a few packets back until it is sure of their size.
      if (!length || at === offset) parser.end()
      if (!length) break
    }
    return programme
  } finally {
    parser.close()
  }
}
