// The Wasm parser, with the host's code that reads its events.

import { Packetiser, pat, pmt } from '../../../runtime/bench/generator/index.ts'
import { objectCarousel } from '../../../runtime/bench/generator/carousel.ts'
import { CueReader } from '../../../runtime/host/cues/cue-reader.ts'
import { XmltvGuide } from '../../../runtime/host/guide/xmltv.ts'
import { ApplicationTables } from '../../../runtime/host/parser/application-tables.ts'
import { Carousels } from '../../../runtime/host/parser/data-carousel.ts'
import { MultiplexTables } from '../../../runtime/host/parser/multiplex-tables.ts'
import { decodeTexts } from '../../../runtime/host/parser/plain-text.ts'
import { Inspection } from '../../../runtime/host/parser/report.ts'
import { SubtitleReader } from '../../../runtime/host/subtitles/reader.ts'
import { PID, packets as packetsOf } from '../../host/subtitles/payloads.ts'
import { SAMPLES } from '../../host/subtitles/samples.ts'
import { damagedPackets, damagedTables, readSamples, sealed } from '../air.ts'
import { damageBytes } from '../mutate.ts'
import { joinRecords, piecesOf, recordsOf, type Target } from '../target.ts'

/** As `yagi inspect` does, and as the TV does. */
function receive(stream: Buffer): boolean {
  const [tables, applications, guide] = [new MultiplexTables(), new ApplicationTables(), new XmltvGuide()]
  const inspection = new Inspection((event) => {
    if (event.type === 'eit') guide.add(event)
    if (event.type === 'ait') applications.take(event)
    else tables.take(event)
  })
  for (const piece of piecesOf(stream)) inspection.parser.push(piece)
  const { pids, packets } = inspection.finish()
  applications.changes(tables.describe())
  Array.from(guide.write([]))

  const cues = new CueReader(() => {})
  const filters = pids.slice(0, 4).map(({ pid }, id) => ({ id, pid, tableId: 0, tableIdMask: 0 }))
  cues.select({ cuePids: pids.map(({ pid }) => pid), filters })
  cues.push(stream, 0)
  cues.close()
  return packets > 0
}

export function packets(): Target {
  const samples = readSamples()
  return { make: (random) => damagedPackets(random, samples), run: receive }
}

export function tables(): Target {
  const samples = readSamples()
  return { make: (random) => damagedTables(random, samples), run: receive }
}

const TEXTS = ['Plain \x86bold\x87\x8a\xc2e', Buffer.from('日本語 😀').toString('latin1'), '\xb0\xa1\xd8\x3d\xde\0']

/** Each label of EN 300 468 annex A. ARIB's and ATSC's texts come within tables and subtitles. */
export const text = (): Target => ({
  make: (random) =>
    joinRecords(
      random.some(200, () => {
        const label = random.pick([[], [random.below(0x20)], [0x11 + random.below(5)], [0x10, 0, random.below(17)]])
        const body = random.oneIn(3) ? random.bytes(random.below(300)) : Buffer.from(random.pick(TEXTS), 'latin1')
        const whole = body.length && random.oneIn(100) ? Buffer.alloc(4096, body) : body
        return Buffer.concat([Buffer.from(label), damageBytes(random, whole)])
      }),
    ),
  run(input) {
    const texts = Array.from(recordsOf(input), (record) => record.toString('hex'))
    const decoded = decodeTexts(texts)
    if (decoded.length !== texts.length) throw new Error(`${texts.length} texts became ${decoded.length}`)
    return decoded.some(Boolean)
  },
})

const CODECS = Object.keys(SAMPLES)

/** An input is the number of a codec, and then a stream. */
export const subtitles = (): Target => ({
  make(random) {
    const codec = random.below(CODECS.length)
    const payloads = random.some(200, () => {
      const payload = random.pick(SAMPLES[CODECS[codec]!]!)
      return random.oneIn(4) ? payload : damageBytes(random, payload)
    })
    return Buffer.concat([Buffer.of(codec), packetsOf(payloads)])
  },
  run(input) {
    const codec = CODECS[input[0]!]!
    const service = { format: 'dvb' as const, page: codec === 'dvb_teletext' ? 888 : 1 }
    const { parser, services, timeline } = new SubtitleReader({ pid: PID, codec, service })
    parser.push(input.subarray(1))
    parser.end()
    parser.close()
    return services.length > 0 || !timeline.isIdle
  },
})

export const carousel = (): Target => ({
  make(random) {
    const packetiser = new Packetiser()
    const versions = random.some(4, (version) => {
      const root = { 'index.html': 1, more: random.pick([2, 2, 0]) }
      const objects = [root, '<p>Hello</p>', { 'a.txt': 3, again: random.below(5) }, random.bytes(random.below(300))]
      const options = { version, compressed: random.oneIn(4), blockSize: random.pick([50, 200, 4066]) }
      const sections = objectCarousel(objects, options).map((section) =>
        random.oneIn(4) ? sealed(damageBytes(random, section.subarray(0, -4), 3)) : section,
      )
      return packetiser.sections(PID, sections)
    })
    return Buffer.concat([
      packetiser.sections(0, [pat({ transportStreamId: 1, programs: [{ serviceId: 1, pmtPid: 32 }] })]),
      packetiser.sections(32, [pmt({ serviceId: 1, pcrPid: 0x1fff, streams: [{ pid: PID, streamType: 0x0b }] })]),
      ...versions,
    ])
  },
  run(input) {
    const carousels = new Carousels()
    let files = 0
    const inspection = new Inspection((event) => carousels.take(event) && (files += carousels.read().files.length))
    inspection.parser.push(input)
    inspection.finish()
    return files > 0
  },
})
