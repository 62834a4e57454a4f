import t from 'tap'
import { SubtitleReader } from '../../../runtime/host/subtitles/reader.ts'
import { PID, arib, ascii, cea608, cea708, dvb, packets, pictures, teletext } from './payloads.ts'

const ROUNDS = 5000
const triplets = [
  cea608(0x1425, 0x1370, 0x4142, 0x142d, 0x1122, 0x1221, 0x1721, 0x1421, 0x1424, 0x1420, 0x4344, 0x142f),
  cea708(1, 0x98, 0x38, 0xe3, 50, 0x71, 19, 9, ...ascii('one\rtwo\x10\x25\x92\x01\x02\x18\x04\x16\b\x8b\x01')),
]
const SAMPLES: Record<string, number[][]> = {
  ...Object.fromEntries(Object.entries(pictures).map(([codec, picture]) => [codec, triplets.map(picture)])),
  dvb_subtitle: [
    dvb.picture(60, 8, [0x21, 9, 10, 11, 12, 0x10, 0xc9, 0x84, 0, 0x11, 0x50, 0x10, 0, 0x12, 200, 0, 0x85, 77, 0, 0]),
    dvb.set(
      dvb.segment(0x14, 8, 7, 0x7f, 4, 0x37, 0, 9, 1, 0, 0, 9, 1, 0),
      dvb.segment(0x12, 0, 0, 1, 0xe1, 99, 9, 9, 0),
    ),
  ],
  dvb_teletext: [
    [0x10, ...teletext.header(4), ...teletext.triplets(28, 0o44 << 7), ...teletext.row(20, '\r\x03#[&]')],
    [0x10, ...teletext.header(1), ...teletext.triplets(26, 0x13c, 0x22c84), ...teletext.row(20, 'one')],
  ],
  arib_caption: [
    arib.management(['jpn', 'eng']),
    arib.management(['por'], { set: 1 }),
    arib.statement('\f\x9b7 S\x9b620;480 V\x9b170;30 _\x9b36;36 W\x9b4 X\x9b24 Y\x1c\x46\x40\x83F|\x9b450;509 azV'),
    arib.statement('\x88\x98\x40\xa2\r\x8b\x45\x16\x43\x1b\x24\x29\x3b\x0ezV\x9d\x20\x41\x1d\x61\b\v\x98\x7f!', 2),
  ],
}

for (const [codec, samples] of Object.entries(SAMPLES))
  t.test(`damaged ${codec} subtitles never trap, loop or make invalid JSON`, async (t) => {
    let seed = 1
    const below = (limit: number) => (seed = (seed * 48_271) % 0x7fffffff) % limit
    const damaged = () => {
      const copy = [...samples[below(samples.length)]!]
      for (let left = below(5); left; left--) copy[below(copy.length)] = [0, 0xff, below(64), below(256)][below(4)]!
      return below(8) ? copy : copy.slice(0, below(copy.length))
    }
    const service = { format: 'dvb' as const, page: codec === 'dvb_teletext' ? 888 : 1 }
    const { parser, services, timeline } = new SubtitleReader({ pid: PID, codec, service })
    parser.push(packets(Array.from({ length: ROUNDS }, damaged)))
    parser.end()
    parser.close()
    t.ok(services.length || !timeline.isIdle, 'cues came through')
  })
