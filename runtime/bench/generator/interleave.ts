import { PACKET_SIZE } from './packetiser.ts'

/** Packets due at a time, in 90 kHz ticks, or spread evenly over a span from then. */
export interface Burst {
  ticks: number
  spanTicks?: number
  packets: Buffer
}

/** Puts the packets in order of time, and numbers each PID's afresh in that order. */
export function interleave(bursts: readonly Burst[]): Buffer {
  const timed = bursts.flatMap(({ ticks, spanTicks = 0, packets }) => {
    const count = packets.length / PACKET_SIZE
    return Array.from({ length: count }, (_, index) => ({
      ticks: ticks + (index * spanTicks) / count,
      packet: packets.subarray(index * PACKET_SIZE, (index + 1) * PACKET_SIZE),
    }))
  })
  const stream = Buffer.concat(timed.sort((a, b) => a.ticks - b.ticks).map(({ packet }) => packet))
  const counters = new Uint8Array(0x2000).fill(15)
  for (let at = 0; at < stream.length; at += PACKET_SIZE) {
    const pid = stream.readUint16BE(at + 1) & 0x1fff
    const control = stream.readUint8(at + 3) & 0xf0
    const counter = ((counters[pid] ?? 0) + (control & 0x10 ? 1 : 0)) & 0x0f
    counters[pid] = counter
    stream[at + 3] = control | counter
  }
  return stream
}
