// The kit's own stream, and as much of ISO/IEC 13818-1 as it takes to find a service in any other.

import { writeFileSync } from 'node:fs'
import { demoClip } from '../demo/clips.ts'
import { multiplex, type Stream } from '../generator/multiplex.ts'
import { demand } from './rule.ts'
import type { Trial } from './trial.ts'

export const PACKET_BYTES = 188
export const PAT_PID = 0
/** The first service of the kit's stream, in the codecs that cost least to decode. */
export const PROGRAMME = {
  pcrPid: 0x101,
  video: { pid: 0x101, codec: 'mpeg2video' },
  audio: { pid: 0x102, codec: 'mp2' },
}

let stream: Uint8Array | undefined

export function saveStream(trial: Trial): { path: string; bytes: number } {
  const path = trial.freshPath()
  const clips = (...names: string[]): Stream[] => names.map((name) => ({ clip: demoClip(name) }))
  stream ??= multiplex({
    durationMs: 960,
    services: [
      { serviceId: 1, name: 'Picture', streams: clips('gold.m2v', 'tune.mp2') },
      { serviceId: 2, name: 'Sound', streams: clips('tune.mp2') },
    ],
  })
  writeFileSync(path, stream)
  return { path, bytes: stream.length }
}

export function packetsOf(bytes: Buffer): Buffer[] {
  const packets = []
  for (let at = 0; at + PACKET_BYTES <= bytes.length; at += PACKET_BYTES) {
    demand(bytes[at] === 0x47, `there is no sync byte at offset ${at}`)
    packets.push(bytes.subarray(at, at + PACKET_BYTES))
  }
  return packets
}

const pidAt = (bytes: Buffer, at: number): number => bytes.readUInt16BE(at) & 0x1fff
const lengthAt = (bytes: Buffer, at: number): number => bytes.readUInt16BE(at) & 0xfff
export const pidOf = (packet: Buffer): number => pidAt(packet, 1)
export const pidsOf = (packets: Buffer[]): number[] => [...new Set(packets.map(pidOf))].sort((a, b) => a - b)

/** Of packets on one PID (§2.4.3.3). */
export function countBreaks(packets: Buffer[]): number {
  const counters = packets.map((packet) => packet.readUInt8(3)).filter((flags) => flags & 0x10)
  return counters.filter((counter, index) => index && ((counter - (counters[index - 1] ?? 0)) & 0xf) !== 1).length
}

/** The whole sections that open a packet of that PID, less their CRCs (§2.4.4.1). */
function sectionsOf(packets: Buffer[], pid: number): Buffer[] {
  const units: Buffer[][] = []
  for (const packet of packets.filter((packet) => pidOf(packet) === pid)) {
    if (packet.readUInt8(1) & 0x40) units.push([])
    units.at(-1)?.push(packet.subarray(packet.readUInt8(3) & 0x20 ? 5 + packet.readUInt8(4) : 4))
  }
  return units.flatMap((parts) => {
    const unit = Buffer.concat(parts)
    const section = unit.subarray(1 + (unit[0] ?? 0))
    const size = section.length < 3 ? Infinity : 3 + lengthAt(section, 1)
    return size >= 12 && size <= section.length ? [section.subarray(0, size - 4)] : []
  })
}

export interface Programme {
  transportStreamId: number
  serviceId: number
  pmtPid: number
}

/** From the first PAT (§2.4.4.3). */
export function programmesOf(packets: Buffer[]): Programme[] {
  const [pat] = sectionsOf(packets, PAT_PID)
  const programmes = []
  for (let at = 8; pat && at + 4 <= pat.length; at += 4)
    programmes.push({
      transportStreamId: pat.readUInt16BE(3),
      serviceId: pat.readUInt16BE(at),
      pmtPid: pidAt(pat, at + 2),
    })
  return programmes.filter(({ serviceId }) => serviceId)
}

export interface Tracks {
  pcrPid: number
  trackPids: number[]
}

/** From the programme's PMT (§2.4.4.8). */
export function tracksOf(packets: Buffer[], { serviceId, pmtPid }: Programme): Tracks | undefined {
  const pmt = sectionsOf(packets, pmtPid).find(
    (section) => section[0] === 2 && section.length >= 12 && section.readUInt16BE(3) === serviceId,
  )
  if (!pmt) return undefined
  const trackPids = []
  for (let at = 12 + lengthAt(pmt, 10); at + 5 <= pmt.length; at += 5 + lengthAt(pmt, at + 3))
    trackPids.push(pidAt(pmt, at + 1))
  return { pcrPid: pidAt(pmt, 8), trackPids }
}
