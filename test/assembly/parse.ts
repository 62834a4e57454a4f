import { Packetiser, concat, pesPacket, type Bytes } from '../../runtime/bench/generator/index.ts'
import { Parser } from '../../runtime/host/parser/parser.ts'
import type { ParserEvent } from '../../runtime/protocol/tables.ts'

/** What the parser makes of a whole stream, given in these blocks. */
export function parseBlocks(blocks: Iterable<Uint8Array>) {
  const events: ParserEvent[] = []
  const parser = new Parser((batch) => events.push(...batch), { verifyRepeats: true })
  for (const block of blocks) parser.push(block)
  parser.end()
  parser.report()
  parser.close()
  const all = <Type extends ParserEvent['type']>(type: Type) =>
    events.filter((event): event is Extract<ParserEvent, { type: Type }> => event.type === type)
  const { packetSize, packets, errors } = all('statistics')[0]!
  /** Only the counters that have moved. */
  const faults = Object.fromEntries(Object.entries(errors).filter(([, count]) => count))
  return { events, all, summary: { packetSize, packets, faults }, faults }
}

export const parse = (...parts: Bytes[]) => parseBlocks([concat(...parts)])

export const parseSections = (pid: number, ...sections: Bytes[]) => parse(new Packetiser().sections(pid, sections))

export function cut(stream: Buffer, size: number): Buffer[] {
  return Array.from({ length: Math.ceil(stream.length / size) }, (_, index) =>
    stream.subarray(index * size, (index + 1) * size),
  )
}

/** Sound packets of video on PID 256. */
export function videoPackets(count: number): Buffer[] {
  return cut(new Packetiser().pes(256, pesPacket({ payload: Buffer.alloc(count * 184 - 9) })), 188)
}

/** The packet with an arrival time before it, or parity bytes after it. */
export function framed(packet: Buffer, size: number): Buffer {
  const extra = Buffer.alloc(size - 188)
  return size === 192 ? concat(extra, packet) : concat(packet, extra)
}
