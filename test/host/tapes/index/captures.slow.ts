import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import t from 'tap'
import { Packetiser, pat, pmt } from '../../../../runtime/bench/generator/index.ts'
import { Inspection } from '../../../../runtime/host/parser/report.ts'
import { capture, needsCaptures } from '../../../fixtures/captures.ts'
import { saved, survey } from './streams.ts'

const NAMES = [
  'cea608-captions-h264',
  'dvb-s-astra-scrambled-and-clear',
  'dvb-s-astra-two-services-epg',
  'dvb-t-france-arte-hd',
  'dvb-uk-bbc-news-subtitles',
  'hevc-uhd-partial-mux',
  'scte35-splice-insert-ad',
  'scrambled/clear',
]

function probe(path: string, pid: number) {
  const options = `-v quiet -select_streams i:${pid} -show_entries packet=pts,pos,flags -of json`.split(' ')
  const { packets } = JSON.parse(execFileSync('ffprobe', [...options, path], { encoding: 'utf8' })) as {
    packets: { pts?: number; pos?: string; flags: string }[]
  }
  // The last picture is cut short.
  return packets.filter(({ pos }) => pos).slice(0, -1)
}

/** Each clear video track of a capture, under tables of its own. */
function* tapesOf(name: string) {
  const bytes = readFileSync(capture(name))
  const inspection = new Inspection()
  inspection.parser.push(bytes)
  const tracks = inspection.finish().services.flatMap(({ scrambled, tracks }) => (scrambled ? [] : tracks))
  for (const { pid, streamType } of tracks.filter(({ kind }) => kind === 'video')) {
    const packets = new Packetiser()
    const parts = [
      packets.sections(0, [pat({ transportStreamId: 1, programs: [{ serviceId: 1, pmtPid: 0x1ff0 }] })]),
      packets.sections(0x1ff0, [pmt({ serviceId: 1, streams: [{ pid, streamType }] })]),
    ]
    for (let at = 0; at + 188 <= bytes.length; at += 188)
      if ((bytes.readUint16BE(at + 1) & 0x1fff) === pid) parts.push(bytes.subarray(at, at + 188))
    if (parts.length > 2) yield { pid, path: saved(Buffer.concat(parts)) }
  }
}

for (const name of NAMES) {
  await t.test(`${name} has the key frames and the duration that ffprobe finds`, needsCaptures, async (t) => {
    for (const { pid, path } of tapesOf(name)) {
      const { frames, toMs } = await survey(path)
      const packets = probe(path, pid)
      const keys = packets.filter(({ flags }) => flags.startsWith('K'))
      t.strictSame(
        frames.filter(({ isPicture }) => isPicture).map(({ offset, pts }) => [offset, pts]),
        keys.map(({ pos, pts }) => [Number(pos), pts]),
        `${keys.length} key frames`,
      )
      if (!keys.length) continue
      const lastShownMs = (Math.max(...packets.map(({ pts }) => pts ?? 0)) - (keys[0]?.pts ?? 0)) / 90
      t.ok(toMs > lastShownMs && toMs <= lastShownMs + 42, `${toMs} ms, a frame after ${lastShownMs}`)
    }
  })
}
