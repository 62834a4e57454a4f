import t from 'tap'
import { ascii, cea608, cea708, dvb, linesOf, pictures, shown, teletext } from './payloads.ts'

t.test('a DVB page shows only its own regions, on 720 by 576 unless it defines a display', async (t) => {
  const { segment, set } = dvb
  const region = (id: number) => segment(0x11, id, 8, 0, 4, 0, 2, 0x48, 0, 0, 0x10)
  const [two, one] = shown('dvb_subtitle', 'dvb', [
    set(segment(0x10, 9, 8, 0, 0, 0, 0, 0, 10, 1, 0, 0, 0, 0, 20), region(0), region(1)),
    set(segment(0x14, 0, 7, 0x7f, 4, 0x37), segment(0x10, 9, 0x10, 1, 0, 0, 0, 0, 20)),
  ])
  t.has(two, { width: 720, height: 576, regions: [{ y: 10 }, { y: 20 }] })
  t.has(one, { width: 1920, height: 1080 })
  t.same(one?.type === 'bitmaps' && one.regions.map(({ y }) => y), [20])
})

t.test('every kind of run is drawn, at each depth and through the map tables', async (t) => {
  const bytes = (bits: string) =>
    (bits.replaceAll(' ', '').match(/.{1,8}/g) ?? []).map((byte) => parseInt(byte.padEnd(8, '0'), 2))
  const two = [0x10, ...bytes('11 001 001 10 0001 000001 000010 0001 01 000011 00000001 11 000000')]
  const four = [
    0x11,
    ...bytes('0101 00000001 000010 01 0110 00001100 00001101 00001110 0001 0111 00001111 00000001 1111 00000000'),
  ]
  const eight = [0x12, 200, 0, 3, 0, 0x85, 77, 0, 0]
  const cases: [number, number[], string][] = [
    [2, two, '3x1 2x4 0x3 1x13 3x30'],
    [4, two, '15x1 8x4 0x3 7x13 15x30'],
    [8, [0x21, 9, 10, 11, 12, ...two], '12x1 11x4 9x3 10x13 12x30'],
    [4, four, '5x1 0x3 6x5 0x3 7x10 15x26'],
    [8, four, '85x1 0x3 102x5 0x3 119x10 255x26'],
    [8, eight, '200x1 0x3 77x5'],
  ]
  for (const [depth, coded, runs] of cases) {
    const row = runs.split(' ').flatMap((run) => Array<number>(Number(run.split('x')[1])).fill(parseInt(run, 10)))
    const [cue] = shown('dvb_subtitle', 'dvb', [dvb.picture(row.length + 1, depth, coded)])
    t.same(cue?.type === 'bitmaps' && [...cue.regions[0]!.pixels], [...row, 0, ...row, 0], runs)
  }
})

t.test('CEA-608 drops a repeated control pair, and a mid-row code takes a cell, in each video codec', async (t) => {
  const pairs = [0x1420, 0x1420, 0x1137, 0x1137, 0x4145, 0x1221, 0x1221, 0x1122, 0x1122, 0x4243, 0x142f, 0x142f]
  for (const [codec, picture] of Object.entries(pictures))
    t.same(shown(codec, 'cea608', [picture(cea608(...pairs))]).map(linesOf), [['♪AÉ BC']], codec)
})

const captions = (...packets: number[][]) => shown('hevc', 'cea708', packets.map(pictures.hevc))

t.test('a CEA-708 window is filled unseen, shown at its anchor, and deleted', async (t) => {
  const hiddenAtBottomCentre = [0x98, 0x18, 0x80 | 99, 50, 0x71, 19, 0x09]
  const yellowItalic = [0x91, 0x3c, 0, 0, 0x90, 0x05, 0x80]
  const cues = captions(
    cea708(1, ...hiddenAtBottomCentre, ...ascii('Olé\x7f\x10\x25'), 0x92, 1, 2, ...yellowItalic, 0x18, 0x04, 0x16),
    cea708(1, 0x89, 1),
    cea708(2, 0x8c, 1),
    cea708(1, 0x8c, 1),
  )
  t.same(cues.map(linesOf), [[], ['Olé♪…', 'Ж'], ['Olé♪…', 'Ж'], []])
  t.has(cues[1], {
    lines: [
      { row: 13, column: 12 },
      { row: 14, column: 14, spans: [{ rgb: 0xffff00, isItalic: true }] },
    ],
  })
})

t.test('a CEA-708 window rolls up, and codes that are not known are passed with their parameters', async (t) => {
  const unknown = ascii('\x11A\x10\x18AAA\x10\x88AAAAA\x10\x90\x02AA')
  const cues = captions(
    cea708(1, 0x98, 0x38, 0, 0, 1, 31, 0, ...ascii('one\rtwo')),
    cea708(1, ...unknown, ...ascii('\rsixx\b')),
  )
  t.same(cues.map(linesOf), [
    ['one', 'two'],
    ['two', 'six'],
  ])
})

const page = (...units: number[][]) => linesOf(shown('dvb_teletext', 'teletext', [[0x10, ...units.flat()]], 888)[0])

t.test('teletext takes its letters from the header and from packet 28', async (t) => {
  const subsets = {
    0o00: '£←½→¼¾',
    0o01: '#ÄÖÜäü',
    0o02: '#ÄÖÅäå',
    0o04: 'éëêùâû',
    0o06: '#ťžýáú',
    0o10: '#ŻŚŁżł',
    0o44: '#ШЭЩшщ',
    0o45: '#ШЄЩшщ',
    0o40: '#ЋЖЂћђ',
    0o67: '#Ϋάέϋύ',
  }
  for (const [key, letters] of Object.entries(subsets)) {
    const designation = Number(key)
    const region = designation > 7 ? teletext.triplets(28, designation << 7) : []
    t.same(page(teletext.header(designation & 7), region, teletext.row(20, '#[\\]{}')), [letters])
  }
})

t.test('packet 26 adds accents and supplementary characters, and one wrong bit in it is mended', async (t) => {
  const triplet = (address: number, mode: number, data: number) => address | (mode << 6) | (data << 11)
  const extras = teletext.triplets(
    26,
    triplet(60, 4, 0),
    triplet(2, 0x0f, 0x55),
    triplet(4, 0x12, 0x45),
    triplet(5, 0x10, 0x2a),
  )
  for (const damage of [0, 0x10]) {
    const unit = extras.with(11, extras[11]! ^ damage)
    t.same(page(teletext.header(0), unit, teletext.row(20, '# E*')), ['♪ É@'])
  }
})
