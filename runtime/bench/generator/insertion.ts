// Adds components to one service of an existing transport stream.

import { TICKS_PER_MS } from './clips.ts'
import { componentBursts, type Component } from './components.ts'
import { concat, loop, uint16 } from './fields.ts'
import { interleave } from './interleave.ts'
import { PACKET_SIZE, Packetiser } from './packetiser.ts'
import { crc32, longSection } from './sections.ts'
import { PID } from './tables.ts'

const SYNC = 0x47
/** Plain, with a time stamp, and with Reed-Solomon parity. */
const STRIDES = [188, 192, 204]
const PMT = 0x02
const MAX_PMT_SIZE = 1024
const FIRST_PID = 0x1e00
/** A longer step of the clock is a jump, and no time passes in it. */
const MAX_PCR_STEP_TICKS = 1000 * TICKS_PER_MS

export interface Host {
  serviceId: number
  pmtPid: number
  pcrPid: number
  /** All that the stream's PMTs name, whether or not they have packets. */
  signalledPids: number[]
}

const pidOf = (packet: Buffer): number => packet.readUint16BE(1) & 0x1fff
const hasAdaptation = (packet: Buffer): boolean => (packet.readUint8(3) & 0x20) !== 0

/** Passes over whatever lies between packets. */
function* packetsOf(stream: Buffer): Generator<Buffer> {
  for (let at = 0, stride: number | undefined; at + PACKET_SIZE <= stream.length; at += stride ?? 1) {
    if (stream[at] !== SYNC) stride = undefined
    else stride ??= STRIDES.find((step) => [1, 2, 3].every((count) => stream[at + count * step] === SYNC))
    if (stride) yield stream.subarray(at, at + PACKET_SIZE)
  }
}

/** Gives the sections that each packet of one PID completes. */
function sectionReader(): (packet: Buffer) => Buffer[] {
  let pending: Buffer | undefined
  function take(bytes: Buffer): Buffer[] {
    const sections: Buffer[] = []
    pending &&= concat(pending, bytes)
    while (pending && pending.length >= 3) {
      const size = 3 + (pending.readUint16BE(1) & 0xfff)
      if (pending[0] === 0xff) pending = undefined
      else if (pending.length < size) break
      else {
        sections.push(pending.subarray(0, size))
        pending = pending.subarray(size)
      }
    }
    return sections
  }
  return (packet) => {
    const payload = packet.subarray(hasAdaptation(packet) ? 5 + packet.readUint8(4) : 4)
    if (!(packet.readUint8(1) & 0x40)) return take(payload)
    const start = 1 + (payload[0] ?? 0)
    const ended = take(payload.subarray(1, start))
    pending = Buffer.alloc(0)
    return [...ended, ...take(payload.subarray(start))]
  }
}

/** `entries` go at the end of the service's PMT, under the next version. Other sections stay as they are. */
function extended(section: Buffer, serviceId: number, entries: Buffer): Buffer {
  if (section[0] !== PMT || section.length < 16 || crc32(section) || section.readUint16BE(3) !== serviceId)
    return section
  if (section.length + entries.length > MAX_PMT_SIZE) throw new RangeError(`service ${serviceId}'s PMT is full`)
  const versioning = { version: (section.readUint8(5) >> 1) + 1, current: (section.readUint8(5) & 1) === 1 }
  return longSection(PMT, serviceId, concat(section.subarray(8, -4), entries), versioning)
}

function survey(stream: Buffer, pcrPid: number): { count: number; durationMs: number; pids: Set<number> } {
  const pids = new Set<number>()
  let [count, ticks, last] = [0, 0, NaN]
  for (const packet of packetsOf(stream)) {
    count++
    pids.add(pidOf(packet))
    if (pidOf(packet) !== pcrPid || !hasAdaptation(packet) || !packet[4] || !(packet.readUint8(5) & 0x10)) continue
    const pcr = 2 * packet.readUint32BE(6)
    if (pcr > last && pcr - last < MAX_PCR_STEP_TICKS) ticks += pcr - last
    last = pcr
  }
  return { count, durationMs: ticks / TICKS_PER_MS, pids }
}

/** The stream in packets of 188 bytes, with the components spread through it on free PIDs. */
export function* withComponents(stream: Buffer, host: Host, components: readonly Component[]): Generator<Buffer> {
  const { count, durationMs, pids } = survey(stream, host.pcrPid)
  if (!durationMs) throw new RangeError(`service ${host.serviceId} has no clock references, so its pace is unknown`)
  for (const pid of host.signalledPids) pids.add(pid)
  const placed = components.map((component) => {
    let pid = FIRST_PID
    while (pids.has(pid) || pid === PID.null) pid--
    pids.add(pid)
    return { ...component, pid }
  })
  const entries = concat(
    ...placed.map((one) => concat([one.streamType], uint16(0xe000 | one.pid), loop(one.descriptors))),
  )
  const packetiser = new Packetiser()
  const added = interleave(placed.flatMap((one) => componentBursts(packetiser, one.pid, one, durationMs)))
  const readSections = sectionReader()
  let [seen, sent] = [0, 0]
  for (const packet of packetsOf(stream)) {
    if (pidOf(packet) !== host.pmtPid) yield packet
    else {
      // The clock may share the PMT's PID.
      if (host.pcrPid === host.pmtPid && !(packet.readUint8(3) & 0x10)) yield packet
      const sections = readSections(packet).map((section) => extended(section, host.serviceId, entries))
      yield packetiser.sections(host.pmtPid, sections)
    }
    const due = Math.floor((++seen * (added.length / PACKET_SIZE)) / count) * PACKET_SIZE
    if (due > sent) yield added.subarray(sent, (sent = due))
  }
}
