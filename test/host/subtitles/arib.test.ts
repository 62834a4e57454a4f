import t from 'tap'
import { Inspection } from '../../../runtime/host/parser/report.ts'
import { PID, arib, linesOf, programme, shown } from './payloads.ts'

const { management, statement } = arib
const captions = (payloads: number[][], page = 1) => shown('arib_caption', 'arib', payloads, page)
const JAPANESE = management(['jpn'])
/** CS, SWF, SDF, SDP, SSM, SHS and SVS, as Japanese broadcasters start a caption. */
const PREAMBLE = '\f\x9b7 S\x9b620;480 V\x9b170;30 _\x9b36;36 W\x9b4 X\x9b24 Y'
const NIHON = '\x46\x7c\x4b\x5c'

t.test('a Japanese caption has its rows, colours and symbols, and no ruby', async (t) => {
  const ruby = '\x88\x1c\x4b\x40\xcb\xdb\xf3\x8a'
  const text = `${PREAMBLE}${ruby}\x1c\x46\x40\x83${NIHON}\x87\xce\x9b450;509 a\x7a\x56\x89\x0eTV`
  const [, cue] = captions([JAPANESE, statement(text)])
  t.same(linesOf(cue), ['日本の', '🈑TV'])
  t.has(cue, {
    rows: 9,
    lines: [
      { row: 7, column: 8, spans: [{ rgb: 0xffff00 }, { rgb: 0xffffff }] },
      { row: 8, column: 19 },
    ],
  })
})

t.test('Portuguese is in the Latin code, wraps at the edge of its area, and rolls up at the bottom', async (t) => {
  const cues = captions([
    management(['por']),
    statement('\f\x9b100;120 V\x9b0;436 _Ação \x1d\x21\x98\x43!'),
    statement('\rÉ já'),
  ])
  t.same(cues.map(linesOf), [[], ['Ação', '♪!!!'], ['♪!!!', 'É já']])
})

t.test('a caption that waits and then clears is shown for that long', async (t) => {
  const cues = captions([JAPANESE, statement(`\f${NIHON}\x9d\x20\x54\f`), JAPANESE, JAPANESE])
  t.same(cues.map(linesOf), [[], ['日本'], ['日本'], []])
})

t.test('statements wait for management data, and new management data clears the screen', async (t) => {
  const cues = captions([statement('\xa2'), JAPANESE, statement('\xa4'), JAPANESE, management(['jpn'], { set: 1 })])
  t.same(cues.map(linesOf), [[], [], ['い'], ['い'], []])
})

t.test('each language has a screen of its own', async (t) => {
  const payloads = [management(['jpn', 'eng']), statement(`\f${NIHON}`), statement('\f\x0eJapan', 2)]
  t.same([linesOf(captions(payloads)[2]), linesOf(captions(payloads, 2)[2])], [['日本'], ['Japan']])
})

t.test('one-seg has kanji in the upper half, and a downloaded character is marked', async (t) => {
  const [, cue] = captions([management(['jpn'], { format: 15 }), statement('\f\xc6\xfc\xcb\xdc\x21')])
  t.same(linesOf(cue), ['日本〓'])
})

t.test('the report lists captions, and counts a group whose lengths lie', async (t) => {
  const inspection = new Inspection()
  const descriptors = [
    [0x52, 0x30],
    [0xfd, 0, 8, 0x3d],
  ]
  inspection.parser.push(programme(descriptors, [JAPANESE, statement('\xa2').with(16, 9), statement(`\f${NIHON}`)]))
  t.has(inspection.finish(), {
    subtitles: [{ pid: PID, format: 'arib', page: 1, pts: 180_000, text: '日本' }],
    errors: { badCaptionGroups: 1 },
  })
})
