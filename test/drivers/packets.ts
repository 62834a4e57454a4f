// Transport packets with known contents (ISO/IEC 13818-1 §2.4.3), and readers for what the daemon may change.

export const PACKET_SIZE = 188
export const TICKS_WRAP = 2 ** 33
export const FRAME_TICKS = 3600
export const VIDEO_PID = 0x100

const bits = (value: number, shift: number, count: number) => Math.floor(value / 2 ** shift) % 2 ** count
export const wrapped = (ticks: number) => ((ticks % TICKS_WRAP) + TICKS_WRAP) % TICKS_WRAP

export function packet(pid: number, counter: number, body: number[], hasAdaptation = false): Buffer {
  const bytes = Buffer.alloc(PACKET_SIZE, 0xff)
  bytes.set([0x47, 0x40 | (pid >> 8), pid & 0xff, (hasAdaptation ? 0x30 : 0x10) | (counter & 0x0f), ...body])
  return bytes
}

/** Packets that carry their own place in the list, and no clock. */
export function numbered(count: number, pid = VIDEO_PID): Buffer[] {
  return Array.from({ length: count }, (_, index) => packet(pid, index, [0x55, index >> 8, index & 0xff]))
}

function timestamp(prefix: number, ticks: number): number[] {
  const [high, middle, low] = [bits(ticks, 30, 3), bits(ticks, 15, 15) * 2 + 1, bits(ticks, 0, 15) * 2 + 1]
  return [(prefix << 4) | (high << 1) | 1, middle >> 8, middle & 0xff, low >> 8, low & 0xff]
}

/** A packet with a PCR and one whole video PES packet, shown a frame after it is decoded. */
export function frame(index: number, dts: number, pcr = dts): Buffer {
  const clock = [25, 17, 9, 1].map((shift) => bits(wrapped(pcr), shift, 8))
  const adaptation = [7, 0x10, ...clock, (bits(wrapped(pcr), 0, 1) << 7) | 0x7e, 0]
  const times = [...timestamp(3, wrapped(dts + FRAME_TICKS)), ...timestamp(1, wrapped(dts))]
  return packet(VIDEO_PID, index, [...adaptation, 0, 0, 1, 0xe0, 0, 170, 0x80, 0xc0, 10, ...times], true)
}

export function splitPackets(bytes: Buffer): Buffer[] {
  return Array.from({ length: Math.floor(bytes.length / PACKET_SIZE) }, (_, index) =>
    bytes.subarray(index * PACKET_SIZE, (index + 1) * PACKET_SIZE),
  )
}

const timestampAt = (bytes: Buffer, at: number) =>
  bits(bytes.readUInt8(at), 1, 3) * 2 ** 30 +
  (bytes.readUInt16BE(at + 1) >> 1) * 2 ** 15 +
  (bytes.readUInt16BE(at + 3) >> 1)

export const pidOf = (bytes: Buffer) => bytes.readUInt16BE(1) & 0x1fff
export const counterOf = (bytes: Buffer) => bytes.readUInt8(3) & 0x0f
export const numberOf = (bytes: Buffer) => bytes.readUInt16BE(5)
export const pcrOf = (bytes: Buffer) => bits(bytes.readUIntBE(6, 5), 7, 33)
export const ptsOf = (bytes: Buffer) => timestampAt(bytes, 21)
export const dtsOf = (bytes: Buffer) => timestampAt(bytes, 26)

/** The distinct steps between neighbours, on a circle of that size. */
export function steps(values: number[], circle: number): number[] {
  return [...new Set(values.slice(1).map((value, index) => (value - (values[index] ?? 0) + circle) % circle))]
}
