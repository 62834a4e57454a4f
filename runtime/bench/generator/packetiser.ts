// Transport packets (ISO/IEC 13818-1 §2.4.3.2).

import { concat, uint16, uint32, type Bytes } from './fields.ts'

export const PACKET_SIZE = 188
const BODY_SIZE = 184

export interface PacketOptions {
  /** transport_scrambling_control: 2 for the even key, 3 for the odd. Only the bits are set. */
  scrambling?: number
  /** In 27 MHz ticks. */
  pcr?: number
  randomAccess?: boolean
  discontinuity?: boolean
}

/** The adaptation field after its length byte; empty when it has nothing to say. */
function adaptation({ pcr, randomAccess, discontinuity }: PacketOptions): number[] {
  const flags = (discontinuity ? 0x80 : 0) | (randomAccess ? 0x40 : 0)
  if (pcr === undefined) return flags ? [flags] : []
  const base = Math.floor(pcr / 300)
  return [flags | 0x10, ...uint32(Math.floor(base / 2)), ...uint16(((base % 2) << 15) | 0x7e00 | (pcr % 300))]
}

function payloadRoom(options: PacketOptions): number {
  const { length } = adaptation(options)
  return BODY_SIZE - (length && length + 1)
}

/** Makes packets, and keeps each PID's continuity counter. */
export class Packetiser {
  readonly #counters = new Map<number, number>()

  /** One packet. A short payload is padded by the adaptation field. */
  packet(pid: number, payload: Bytes, options: PacketOptions & { unitStart?: boolean } = {}): Buffer {
    if (payload.length > payloadRoom(options)) throw new RangeError(`${payload.length} bytes do not fit in the packet`)
    // §2.4.3.3: a packet without payload repeats the counter.
    const counter = ((this.#counters.get(pid) ?? 15) + (payload.length ? 1 : 0)) & 0x0f
    this.#counters.set(pid, counter)
    const fieldSize = BODY_SIZE - payload.length
    const control = ((options.scrambling ?? 0) << 6) | (fieldSize ? 0x20 : 0) | (payload.length ? 0x10 : 0)
    const packet = Buffer.allocUnsafe(PACKET_SIZE).fill(0xff)
    packet.set([0x47, ...uint16((options.unitStart ? 0x4000 : 0) | pid), control | counter, fieldSize - 1, 0])
    packet.set(adaptation(options), 5)
    packet.set(payload, 4 + fieldSize)
    return packet
  }

  /** A packet with nothing but a clock reference, in 27 MHz ticks. */
  pcr(pid: number, pcr: number): Buffer {
    return this.packet(pid, [], { pcr })
  }

  /** Each section starts a packet, unless they are `packed` back to back. */
  sections(pid: number, sections: readonly Bytes[], { packed = false } = {}): Buffer {
    const runs = packed ? [sections] : sections.map((section) => [section])
    return Buffer.concat(runs.flatMap((run) => this.#pack(pid, run)))
  }

  /** Takes what `pesPacket` makes. Scrambling marks every packet; the other options, the first. */
  pes(pid: number, pes: Uint8Array, options: PacketOptions = {}): Buffer {
    const room = payloadRoom(options)
    const first = this.packet(pid, pes.subarray(0, room), { ...options, unitStart: true })
    return concat(first, this.continuation(pid, pes.subarray(room), options.scrambling))
  }

  /** More of a PES packet that has been started. */
  continuation(pid: number, bytes: Uint8Array, scrambling?: number): Buffer {
    const packets: Buffer[] = []
    for (let at = 0; at < bytes.length; at += BODY_SIZE)
      packets.push(this.packet(pid, bytes.subarray(at, at + BODY_SIZE), { scrambling }))
    return Buffer.concat(packets)
  }

  #pack(pid: number, sections: readonly Bytes[]): Buffer[] {
    const bytes = Buffer.concat(sections.map((section) => concat(section)))
    const packets: Buffer[] = []
    for (let at = 0, start = 0, index = 0; at < bytes.length;) {
      while (start < at) start += sections[index++]?.length ?? Infinity
      const pointer = start < bytes.length ? start - at : Infinity
      // A section may start only in a packet that has room for the pointer field too.
      const unitStart = pointer < BODY_SIZE - 1
      const size = unitStart ? BODY_SIZE - 1 : Math.min(BODY_SIZE, pointer)
      const payload = Buffer.allocUnsafe(BODY_SIZE).fill(0xff)
      if (unitStart) payload[0] = pointer
      at += bytes.copy(payload, Number(unitStart), at, at + size)
      packets.push(this.packet(pid, payload, { unitStart }))
    }
    return packets
  }
}
