// Takes apart what the generator makes, without the product's parser.

export function packetsOf(stream: Uint8Array, pid: number): Buffer[] {
  const packets = Array.from({ length: stream.length / 188 }, (_, at) =>
    Buffer.from(stream.subarray(at * 188, (at + 1) * 188)),
  )
  return packets.filter((packet) => (packet.readUint16BE(1) & 0x1fff) === pid)
}

/** Trusts only the pointer fields to say where sections start. */
export function sectionsOf(stream: Uint8Array, pid: number): Buffer[] {
  const packets = packetsOf(stream, pid)
  const payloads = packets.map((packet) => packet.subarray(packet.readUint8(1) & 0x40 ? 5 : 4))
  const bytes = Buffer.concat(payloads)
  const sections: Buffer[] = []
  let end = 0
  for (const packet of packets) {
    const isStart = Boolean(packet.readUint8(1) & 0x40)
    let at = isStart ? end + packet.readUint8(4) : Infinity
    end += isStart ? 183 : 184
    while (at < end && bytes[at] !== 0xff) {
      const size = 3 + (bytes.readUint16BE(at + 1) & 0xfff)
      sections.push(bytes.subarray(at, (at += size)))
    }
  }
  return sections
}
