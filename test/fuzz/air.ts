// Damaged transport streams, made from the demo broadcast and from the real captures if they are there.

import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { Packetiser, concat, crc32, uint32 } from '../../runtime/bench/generator/index.ts'
import { readStart } from '../../runtime/host/files.ts'
import { projectPath } from '../../runtime/host/paths.ts'
import { CAPTURES } from '../fixtures/captures.ts'
import { damageBytes, type Random } from './mutate.ts'

const PACKET = 188
const SAMPLE_BYTES = 6000 * PACKET
const MAX_UNIT_PACKETS = 24
const MAX_OF_A_KIND = 40
const TDT = 0x70
/** The PAT, the PMT and the MGT, without which the parser passes over other PIDs. */
const SIGNPOSTS = [0x00, 0x02, 0xc7]

/** A section without its CRC, or the start of a PES packet. */
export interface Unit {
  pid: number
  body: Buffer
}

export interface Sample {
  stream: Buffer
  signposts: Unit[]
  /** By table id, so that rare tables are tried as often as common ones. */
  tables: Unit[][]
  /** By PID. */
  pes: Unit[][]
}

function unitsOf(stream: Buffer): Unit[] {
  const units: { pid: number; parts: Buffer[] }[] = []
  const open = new Map<number, Buffer[]>()
  for (let at = 0; at + PACKET <= stream.length; at += PACKET) {
    const pid = stream.readUInt16BE(at + 1) & 0x1fff
    const payload = stream.subarray(at + (stream[at + 3]! & 0x20 ? 5 + stream[at + 4]! : 4), at + PACKET)
    if (stream[at + 1]! & 0x40) {
      open.get(pid)?.push(payload.subarray(1, 1 + (payload[0] ?? 0)))
      units.push({ pid, parts: open.set(pid, []).get(pid)! })
    }
    open.get(pid)?.push(payload)
  }
  return units.map(({ pid, parts }) => ({ pid, body: Buffer.concat(parts.slice(0, MAX_UNIT_PACKETS)) }))
}

function sampleOf(stream: Buffer): Sample {
  const [tables, pes] = [new Map<number, Unit[]>(), new Map<number, Unit[]>()]
  const add = (kinds: Map<number, Unit[]>, kind: number, unit: Unit) => {
    const known = kinds.get(kind) ?? []
    if (known.length < MAX_OF_A_KIND && !known.some(({ body }) => body.equals(unit.body)))
      kinds.set(kind, [...known, unit])
  }
  for (const { pid, body } of unitsOf(stream)) {
    if (body.length > 3 && body.readUIntBE(0, 3) === 1) add(pes, pid, { pid, body })
    else
      for (let at = 1 + body[0]!; at + 3 < body.length && body[at] !== 0xff;) {
        const section = body.subarray(at, (at += 3 + (body.readUInt16BE(at + 1) & 0xfff)))
        if (section[0] === TDT) add(tables, TDT, { pid, body: section })
        else if (section.length > 7 && !crc32(section)) add(tables, section[0]!, { pid, body: section.subarray(0, -4) })
      }
  }
  const signposts = SIGNPOSTS.flatMap((tableId) => tables.get(tableId) ?? [])
  return { stream, signposts, tables: [...tables.values()], pes: [...pes.values()] }
}

export function readSamples(): Sample[] {
  return [projectPath('dist/demo'), CAPTURES]
    .filter(existsSync)
    .flatMap((folder) => readdirSync(folder).flatMap((name) => (name.endsWith('.ts') ? join(folder, name) : [])))
    .sort()
    .map((path) => sampleOf(readStart(path, SAMPLE_BYTES)))
    .filter(({ tables }) => tables.length)
}

/** Gives a section the length and the CRC that fit it, so that damage gets past those checks. */
export function sealed(body: Buffer): Buffer {
  const section = concat(body.subarray(0, 4092), body.length < 3 ? [0, 0, 0] : [])
  const hasCrc = section[0] !== TDT
  section.writeUInt16BE(((section[1]! & 0xf0) << 8) | (section.length + (hasCrc ? 1 : -3)), 1)
  return hasCrc ? concat(section, uint32(crc32(section))) : section
}

export function damagedTables(random: Random, samples: Sample[]): Buffer {
  const sample = random.pick(samples)
  const packetiser = new Packetiser()
  const send = (pid: number, body: Buffer) => packetiser.sections(pid, [sealed(body)])
  const signposts = sample.signposts.map(({ pid, body }) => send(pid, body))
  const rest = random.some(60, () => {
    const { tables, pes } = random.oneIn(20) ? random.pick(samples) : sample
    if (pes.length && random.oneIn(6)) {
      const { pid, body } = random.pick(random.pick(pes))
      return packetiser.pes(pid, damageBytes(random, body, 3))
    }
    const { pid, body } = random.pick(random.pick(tables))
    if (random.oneIn(4)) return send(pid, body)
    const damaged = damageBytes(random, body, random.oneIn(20) ? 0 : random.pick([3, 8]))
    // The parser passes over a version that it has seen.
    if (damaged.length > 5 && damaged[1]! & 0x80) damaged[5] = 0xc1 | (random.below(32) << 1)
    return send(pid, damaged)
  })
  return Buffer.concat([...signposts, ...rest, ...signposts])
}

/** Damaged headers and adaptation fields, lost and repeated packets, lost sync, and the three sizes of packet. */
export function damagedPackets(random: Random, samples: Sample[]): Buffer {
  const { stream, signposts } = random.pick(samples)
  const packetiser = new Packetiser()
  const from = random.oneIn(3) ? 0 : random.below(stream.length / PACKET) * PACKET
  const sound = random.oneIn(3)
    ? damagedTables(random, samples)
    : Buffer.concat([
        ...signposts.map(({ pid, body }) => packetiser.sections(pid, [sealed(body)])),
        stream.subarray(from, from + random.below(300) * PACKET),
      ])
  const padding = Buffer.alloc(random.pick([0, 0, 0, 0, 4, 16]))
  const rarity = random.pick([3, 20, 100])
  const parts: Buffer[] = []
  for (let at = 0; at < sound.length; at += PACKET) {
    const packet = sound.subarray(at, at + PACKET)
    if (!random.oneIn(rarity)) parts.push(packet, padding)
    else if (random.oneIn(10)) parts.push(damageBytes(random, packet))
    else if (random.oneIn(9)) parts.push(...random.some(3, () => Buffer.concat([packet, padding])).slice(1))
    else parts.push(Buffer.concat([damageBytes(random, packet, 1)], PACKET), padding)
  }
  return Buffer.concat(parts)
}
