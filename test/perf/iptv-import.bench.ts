import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { startTv } from '../../runtime/bench/index.ts'
import { median, percentile, pssMb, type Figure } from './measure.ts'

const CHANNELS = 20_000
const PROGRAMMES_EACH = 22
const HOUR_MS = 3_600_000
const SAMPLE_MS = 100

const stamp = (ms: number) => `${new Date(ms).toISOString().slice(0, 19).replace(/\D/g, '')} +0000`

/** At full size the guide is 200 MB, and every programme in it is stored. */
function writeFiles(folder: string, channels: number) {
  const [playlist, guide] = [join(folder, 'list.m3u'), join(folder, 'guide.xml')]
  const ids = Array.from({ length: channels }, (_, index) => index)
  const entry = (id: number) =>
    `#EXTINF:-1 tvg-id="c${id}.example" tvg-logo="http://127.0.0.1:9/${id}.png" group-title="Group ${id % 50}",` +
    `Channel ${id}\nhttp://127.0.0.1:9/live/${id}.ts\n`
  writeFileSync(playlist, `#EXTM3U\n${ids.map(entry).join('')}`)

  let seed = 1
  // A few words are common and most are rare, as in prose.
  const word = () => Math.floor(50_000 ** ((seed = (seed * 48_271) % 0x7fffffff) / 0x7fffffff) * 7919).toString(36)
  const words = (count: number) => Array.from({ length: count }, word).join(' ')
  const fromMs = Math.floor(Date.now() / HOUR_MS) * HOUR_MS
  const programme = (id: number, hour: number) =>
    `<programme start="${stamp(fromMs + hour * HOUR_MS)}" stop="${stamp(fromMs + (hour + 1) * HOUR_MS)}" ` +
    `channel="c${id}.example">\n  <title lang="en">${words(3)}</title>\n  <desc lang="en">${words(44)}</desc>\n` +
    '  <category lang="en">Documentary</category>\n</programme>\n'
  const file = openSync(guide, 'w')
  writeSync(file, '<?xml version="1.0" encoding="UTF-8"?>\n<tv>\n')
  for (const id of ids)
    writeSync(file, `<channel id="c${id}.example"><display-name>Channel ${id}</display-name></channel>\n`)
  for (const id of ids)
    writeSync(file, Array.from({ length: PROGRAMMES_EACH }, (_, hour) => programme(id, hour)).join(''))
  writeSync(file, '</tv>\n')
  closeSync(file)
  return { playlist, guide }
}

async function measure(channels: number) {
  const folder = mkdtempSync(join(tmpdir(), 'yagi-iptv-'))
  const sources = writeFiles(folder, channels)
  const tv = await startTv()
  try {
    await tv.tune((await tv.scan())[0].number)
    await pause(3000)
    const beforeMb = pssMb(tv.pids.runtime)
    await tv.call('iptv.setSources', sources)
    const startedMs = performance.now()
    let seconds = 0
    const sync = tv
      .call('inputs.sync', { app: 'iptv' })
      .finally(() => (seconds = (performance.now() - startedMs) / 1000))
    const [growthsMb, answersMs]: number[][] = [[], []]
    while (!seconds) {
      const askedMs = performance.now()
      await tv.call('iptv.status', {})
      answersMs.push(performance.now() - askedMs)
      growthsMb.push(pssMb(tv.pids.runtime) - beforeMb)
      await pause(SAMPLE_MS)
    }
    const { channelCount, failure } = await sync
    const programmes = (await tv.call('iptv.status', {})).reports.guide?.taken
    if (channelCount !== channels || programmes !== channels * PROGRAMMES_EACH)
      throw new Error(`${channelCount} channels and ${programmes} programmes came in: ${failure}`)
    const frame = await tv.screen.capture()
    await pause(500)
    if (frame.equals(await tv.screen.capture())) throw new Error('The picture has stopped')
    return { seconds, growthsMb, answersMs, guideMb: statSync(sources.guide).size / 1e6 }
  } finally {
    await tv.stop()
    rmSync(folder, { recursive: true })
  }
}

export default async function iptvImport(): Promise<Figure[]> {
  const quarter = await measure(CHANNELS / 4)
  const { seconds, growthsMb, answersMs, guideMb } = await measure(CHANNELS)
  return [
    { what: `importing ${CHANNELS} channels and ${guideMb.toFixed(0)} MB of XMLTV`, value: seconds, unit: 's' },
    {
      what: 'time for each byte, against a quarter of the size',
      value: seconds / quarter.seconds / 4,
      unit: 'times',
      atMost: 1.25,
      detail: `the quarter took ${quarter.seconds.toFixed(1)} s`,
    },
    {
      what: "peak growth of the runtime's PSS",
      value: Math.max(...growthsMb),
      unit: 'MB',
      atMost: 50,
      detail: `median ${median(growthsMb).toFixed(0)} MB; ${Math.max(...quarter.growthsMb).toFixed(0)} MB for the quarter`,
    },
    {
      what: 'an answer from the core meanwhile, 95th percentile',
      value: percentile(answersMs, 0.95),
      unit: 'ms',
      atMost: 100,
      detail: `slowest ${Math.max(...answersMs).toFixed(0)} ms`,
    },
  ]
}
