// Sound payloads for fuzzers to damage, by codec.

import { arib, ascii, cea608, cea708, dvb, pictures, teletext } from './payloads.ts'

const triplets = [
  cea608(0x1425, 0x1370, 0x4142, 0x142d, 0x1122, 0x1221, 0x1721, 0x1421, 0x1424, 0x1420, 0x4344, 0x142f),
  cea708(1, 0x98, 0x38, 0xe3, 50, 0x71, 19, 9, ...ascii('one\rtwo\x10\x25\x92\x01\x02\x18\x04\x16\b\x8b\x01')),
]
export const SAMPLES: Record<string, number[][]> = {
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
