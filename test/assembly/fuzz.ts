// Damages sections and mends their CRCs, so that the damage reaches the readers; then damages packets.

import { Packetiser, concat, crc32, pesPacket, uint32 } from '../../runtime/bench/generator/index.ts'
import { Inspection, type Report } from '../../runtime/host/parser/report.ts'
import { cut } from './parse.ts'

const pidOf = (packet: Buffer) => packet.readUInt16BE(1) & 0x1fff

/** A sound section, without its CRC, from the start of each run of packets that has one. */
function sectionsOf(packets: Buffer[]): { pid: number; body: Buffer }[] {
  const runs: { pid: number; parts: Buffer[] }[] = []
  const open = new Map<number, Buffer[]>()
  for (const packet of packets) {
    const pid = pidOf(packet)
    open.get(pid)?.push(packet.subarray(packet[1]! & 0x40 ? 5 : 4))
    if (!(packet[1]! & 0x40)) continue
    const parts = [packet.subarray(5 + packet[4]!)]
    open.set(pid, parts)
    runs.push({ pid, parts })
  }
  return runs.flatMap(({ pid, parts }) => {
    const bytes = Buffer.concat([...parts.slice(0, 24), Buffer.alloc(3)])
    const section = bytes.subarray(0, 3 + (bytes.readUInt16BE(1) & 0xfff))
    return section.length < 12 || crc32(section) ? [] : { pid, body: section.subarray(0, -4) }
  })
}

/** Throws if the parser traps, its JSON is invalid, or the report cannot be built. */
export function fuzz(stream: Buffer, seed: number, rounds: number): Report {
  const below = (limit: number) => {
    seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) >>> 0
    return Math.floor((seed / 2 ** 32) * limit)
  }
  const damaged = (bytes: Buffer, from: number) => {
    const copy = Buffer.from(bytes)
    for (let left = 1 + below(6); left; left--)
      copy[from + below(copy.length - from)] = [0, 0xff, below(32), below(256)][below(4)]!
    return copy
  }
  const packets = cut(stream, 188).filter((packet) => packet.length === 188)
  const sections = sectionsOf(packets)
  const packetiser = new Packetiser()
  const inspection = new Inspection()
  inspection.parser.push(stream)
  for (let round = 0; round < rounds && sections.length; round++) {
    const { pid, body } = sections[below(sections.length)]!
    const lie = damaged(body, 3)
    inspection.parser.push(packetiser.sections(pid, [concat(lie, uint32(crc32(lie)))]))
    inspection.parser.push(packetiser.pes(0x1ff0, damaged(pesPacket({ payload: body, pts: round }), 3)))
  }
  for (const packet of packets) inspection.parser.push(below(4) ? packet : damaged(packet, below(20) ? 4 : 0))
  return inspection.finish()
}
