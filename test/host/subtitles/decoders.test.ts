import t from 'tap'
import { Packetiser, pesPacket } from '../../../runtime/bench/generator/index.ts'
import { textOf } from '../../../runtime/host/subtitles/cues.ts'
import { SubtitleReader } from '../../../runtime/host/subtitles/reader.ts'
import type { SubtitleService } from '../../../runtime/protocol/tables.ts'

/** What is shown at each second, given a PES packet a second. */
function shown(codec: string, format: SubtitleService['format'], payloads: number[][]) {
  const { parser, timeline } = new SubtitleReader({ pid: 99, codec, service: { format, page: 1 } })
  const packetiser = new Packetiser()
  payloads.forEach((payload, second) => parser.push(packetiser.pes(99, pesPacket({ payload, pts: second * 90_000 }))))
  parser.end()
  parser.close()
  return payloads.map((_, second) => timeline.advance(second * 90_000)?.subtitle)
}

t.test('a DVB page shows only its own regions, on 720 by 576 unless it defines a display', async (t) => {
  const segment = (type: number, ...body: number[]) => [0x0f, type, 0, 1, 0, body.length, ...body]
  const region = (id: number) => segment(0x11, id, 8, 0, 4, 0, 2, 0x48, 0, 0, 0x10)
  const set = (...segments: number[][]) => [0x20, 0, ...segments.flat(), ...segment(0x80), 0xff]
  const [two, one] = shown('dvb_subtitle', 'dvb', [
    set(segment(0x10, 9, 8, 0, 0, 0, 0, 0, 10, 1, 0, 0, 0, 0, 20), region(0), region(1)),
    set(segment(0x14, 0, 7, 0x7f, 4, 0x37), segment(0x10, 9, 0x10, 1, 0, 0, 0, 0, 20)),
  ])
  t.has(two, { width: 720, height: 576, regions: [{ y: 10 }, { y: 20 }] })
  t.has(one, { width: 1920, height: 1080 })
  t.same(one?.type === 'bitmaps' && one.regions.map(({ y }) => y), [20])
})

t.test('CEA-608 drops a repeated control pair, and a mid-row code takes a cell', async (t) => {
  const odd = (byte: number) => (byte.toString(2).replaceAll('0', '').length % 2 ? byte : byte | 0x80)
  const pairs = [0x1420, 0x1420, 0x1137, 0x1137, 0x4145, 0x1221, 0x1221, 0x1122, 0x1122, 0x4243, 0x142f, 0x142f]
  const triplets = pairs.flatMap((pair) => [0xfc, odd(pair >> 8), odd(pair & 0xff)])
  const [cue] = shown('mpeg2video', 'cea608', [
    [0, 0, 1, 0xb2, ...Buffer.from('GA94'), 3, 0x40 | pairs.length, 0xff, ...triplets, 0xff],
  ])
  t.same(cue?.type === 'textCue' && cue.lines.map(textOf), ['♪AÉ BC'])
})
