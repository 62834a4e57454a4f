// The payloads of subtitle PES packets, and what a reader shows for them.

import {
  Packetiser,
  concat,
  descriptor,
  pat,
  pesPacket,
  pmt,
  uint16,
  type Bytes,
} from '../../../runtime/bench/generator/index.ts'
import type { Subtitle } from '../../../runtime/host/painter/subtitle-shapes.ts'
import { textOf } from '../../../runtime/host/subtitles/cues.ts'
import { SubtitleReader } from '../../../runtime/host/subtitles/reader.ts'
import type { SubtitleService } from '../../../runtime/protocol/tables.ts'

export const PID = 99

/** A PES packet a second. */
export function packets(payloads: Bytes[]): Buffer {
  const packetiser = new Packetiser()
  return concat(
    ...payloads.map((payload, second) =>
      packetiser.pes(PID, pesPacket({ streamId: 0xbd, payload, pts: second * 90_000 })),
    ),
  )
}

/** The same, as the only track of a programme. Descriptors are a tag and a body. */
export function programme(descriptors: number[][], payloads: Bytes[]): Buffer {
  const track = { pid: PID, streamType: 6, descriptors: descriptors.map(([tag, ...body]) => descriptor(tag!, body)) }
  const packetiser = new Packetiser()
  return concat(
    packetiser.sections(0, [pat({ transportStreamId: 1, programs: [{ serviceId: 1, pmtPid: 32 }] })]),
    packetiser.sections(32, [pmt({ serviceId: 1, pcrPid: 0x1fff, streams: [track] })]),
    packets(payloads),
  )
}

/** What is shown at each second. */
export function shown(codec: string, format: SubtitleService['format'], payloads: Bytes[], page = 1) {
  const { parser, timeline } = new SubtitleReader({ pid: PID, codec, service: { format, page } })
  parser.push(packets(payloads))
  parser.end()
  parser.close()
  return payloads.map((_, second) => timeline.advance(second * 90_000)?.subtitle)
}

export const linesOf = (cue?: Subtitle): string[] => (cue?.type === 'textCue' ? cue.lines.map(textOf) : [])
export const ascii = (text: string): number[] => [...Buffer.from(text, 'latin1')]

const isOdd = (bits: number) => bits.toString(2).replaceAll('0', '').length % 2 === 1
const withParity = (byte: number) => (isOdd(byte) ? byte : byte | 0x80)

export const dvb = {
  segment: (type: number, ...body: number[]) => [0x0f, type, 0, 1, ...uint16(body.length), ...body],
  set: (...segments: number[][]) => [0x20, 0, ...segments.flat(), ...dvb.segment(0x80), 0xff],
  /** A region of two rows, filled with 0, under an object whose fields are both `row`. */
  picture: (width: number, depth: number, row: number[]) =>
    dvb.set(
      dvb.segment(0x10, 9, 8, 0, 0, 0, 0, 0, 0),
      dvb.segment(0x11, 0, 8, ...uint16(width), 0, 2, Math.log2(depth) * 0x24, 0, 0, 0, 0, 7, 0, 0, 0, 0),
      dvb.segment(0x13, 0, 7, 0, ...uint16(row.length + 1), 0, 0, ...row, 0xf0),
    ),
}

const userData = (triplets: number[]) => [...ascii('GA94'), 3, 0x40 | (triplets.length / 3), 0xff, ...triplets, 0xff]
const sei = (triplets: number[]) => [4, userData(triplets).length + 3, 0xb5, 0, 0x31, ...userData(triplets), 0x80]

/** A picture with cc_data, by codec. In SEI it follows a message that has an emulation prevention byte. */
export const pictures = {
  mpeg2video: (triplets: number[]) => [0, 0, 1, 0xb2, ...userData(triplets)],
  h264: (triplets: number[]) => [0, 0, 1, 6, 1, 3, 0, 0, 3, 1, ...sei(triplets)],
  hevc: (triplets: number[]) => [0, 0, 1, 0x4e, 1, 1, 3, 0, 0, 3, 1, ...sei(triplets)],
}

export const cea608 = (...pairs: number[]) => pairs.flatMap((pair) => [0xfc, ...uint16(pair).map(withParity)])

/** The triplets of a packet with one service block. */
export function cea708(service: number, ...block: number[]): number[] {
  const pairs = Math.ceil((block.length + 2) / 2)
  const packet = [pairs, (service << 5) | block.length, ...block, 0]
  return Array.from({ length: pairs }, (_, i) => [i ? 0xfe : 0xff, ...packet.slice(i * 2, i * 2 + 2)]).flat()
}

const HAMMING = [0x15, 0x02, 0x49, 0x5e, 0x64, 0x73, 0x38, 0x2f, 0xd0, 0xc7, 0x8c, 0x9b, 0xa1, 0xb6, 0xfd, 0xea]
const nibbles = (...values: number[]) => values.map((value) => HAMMING[value]!)
const reversed = (byte: number) => parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2)
const characters = (text: string, length: number) => ascii(text.padEnd(length)).map(withParity)

/** EN 300 706 §8.3. */
function hamming24(data: number): number[] {
  let bits = ((data & 1) << 2) | ((data & 0x0e) << 3) | ((data & 0x7f0) << 4) | ((data & 0x3f800) << 5)
  for (const [test, mask] of [0x555555, 0x666666, 0x787878, 0x007f80, 0x7f8000].entries())
    if (!isOdd(bits & mask)) bits |= 1 << (2 ** test - 1)
  return [bits & 0xff, (bits >> 8) & 0xff, (bits >> 16) | (isOdd(bits) ? 0 : 0x80)]
}

/** Data units of page 888. */
export const teletext = {
  unit: (packet: number, body: number[]) => [
    ...[3, 44, 0xe7, 0xe4],
    ...[...nibbles((packet & 1) << 3, packet >> 1), ...body].map(reversed),
  ],
  /** `option` is C12, C13 and C14, in that order. */
  header: (option: number) =>
    teletext.unit(0, [...nibbles(8, 8, 0, 8, 0, 8, 1, reversed(option) >> 4), ...characters('', 32)]),
  row: (row: number, text: string) => teletext.unit(row, characters(`\v\v${text}\n\n`, 40)),
  /** The rest are filled with the termination marker. */
  triplets: (packet: number, ...values: number[]) =>
    teletext.unit(packet, [
      ...nibbles(0),
      ...Array.from({ length: 13 }, (_, i) => hamming24(values[i] ?? 0x7ff)).flat(),
    ]),
}

/** The CRC is left at zero. */
const aribGroup = (id: number, body: number[]) => [
  0x80,
  0xff,
  0xf0,
  id << 2,
  0,
  0,
  ...uint16(body.length),
  ...body,
  0,
  0,
]
const sized24 = (body: number[]) => [0, ...uint16(body.length), ...body]

export const arib = {
  management: (languages: string[], { set = 0, format = 8 } = {}) =>
    aribGroup(set << 5, [
      ...[0x3f, languages.length],
      ...languages.flatMap((language, tag) => [(tag << 5) | 0x1a, ...ascii(language), format << 4]),
      ...sized24([]),
    ]),
  statement: (text: string, page = 1) => aribGroup(page, [0x3f, ...sized24([0x1f, 0x20, ...sized24(ascii(text))])]),
}
