import { PACKET_BYTES } from '../../tapes/index/stream-file.ts'

const PID_MASK = 0x1fff
const HAS_PAYLOAD = 0x10

/**
 * Keeps continuity counters (ISO/IEC 13818-1 §2.4.3.3) rising where streams are joined. Each muxer starts its own at
 * zero, and a decoder takes a packet whose counter repeats for a copy.
 */
export class Counters {
  readonly #last = new Uint8Array(PID_MASK + 1).fill(0xf)

  renumber(packets: Buffer): void {
    for (let at = 0; at + PACKET_BYTES <= packets.length; at += PACKET_BYTES) {
      const pid = packets.readUInt16BE(at + 1) & PID_MASK
      const flags = packets.readUInt8(at + 3)
      const counter = ((this.#last[pid] ?? 0) + (flags & HAS_PAYLOAD ? 1 : 0)) & 0xf
      this.#last[pid] = counter
      packets[at + 3] = (flags & 0xf0) | counter
    }
  }
}
