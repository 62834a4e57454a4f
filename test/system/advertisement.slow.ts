// An app from the carousel replaces an advertisement at its SCTE 35 cue, on a whole TV. The broadcast always returns.

import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { readFile, writeFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { basename, join } from 'node:path'
import { promisify } from 'node:util'
import t from 'tap'
import { demoClip } from '../../runtime/bench/demo/clips.ts'
import { applicationComponents, concat, multiplex, shortSection } from '../../runtime/bench/generator/index.ts'
import { TICKS_PER_MS, uint16, uint32 } from '../../runtime/bench/generator/index.ts'
import { startTv } from '../../runtime/bench/index.ts'
import { packApp } from '../../runtime/host/packages/package.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { pixels, untilPictureMoves, untilShown } from '../fixtures/screen.ts'
import { until } from '../fixtures/until.ts'

t.setTimeout(6 * 60_000)
const patient = { timeout: 90_000 }

const BREAK_MS = 7000
const NOTICE_MS = 2000
const CUE_PERIOD_MS = 4800
/** Longer than the test, as cues are late once the file has looped. */
const CUE_COUNT = 75

const folder = scratchFolder()
for (const [name, seconds] of Object.entries({ short: 4, long: 120 })) {
  const input = `-v error -f lavfi -i color=0xff00ff:160x90:25:${seconds}`
  const output = `-c:v libx264 -preset ultrafast -movflags faststart ${name}.mp4`
  await promisify(execFile)('ffmpeg', `${input} ${output}`.split(' '), { cwd: folder })
}

const server = createServer(async ({ url }, response) => {
  const file = await readFile(join(folder, basename(url!))).catch(() => undefined)
  response.writeHead(file ? 200 : 404, { 'content-length': file?.length ?? 0 }).end(file)
})
await once(server.listen(0, '127.0.0.1'), 'listening')
t.teardown(() => server.close().closeAllConnections())
const host = `127.0.0.1:${(server.address() as AddressInfo).port}`

/** Replaces the first break that it hears of, as the server's plan says, and shows how that ended. */
const source = `
  import { onSpliceCue, replaceAdvertisement } from 'yagi:broadcast'
  import { createElement, render, Text } from 'yagi:ui'
  const { file, isEndless } = await (await fetch('http://${host}/plan.json')).json()
  const stop = onSpliceCue(async (cue) => {
    if (cue.phase !== 'announced') return
    stop()
    const { reason } = await replaceAdvertisement('http://${host}/' + file, isEndless ? { pts: cue.pts } : cue)
    render(createElement(Text, {}, reason))
  })`
const app = await packApp({
  manifest: { id: 'breaks', name: 'Breaks', version: '1', main: 'main.js', permissions: ['tv'], hosts: [host] },
  source,
})

/** A splice_insert out of the network, with a time and a length. */
function cueAt(atMs: number, eventId: number) {
  const time = (ms: number) => [0xfe, ...uint32(ms * TICKS_PER_MS)]
  const command = concat(uint32(eventId), [0x7f, 0xef], time(atMs + NOTICE_MS), time(BREAK_MS), [0, 1, 0, 0])
  const header = concat(Buffer.alloc(7), [0xff], uint16(0xf000 | command.length), [0x05])
  return { atMs, section: shortSection(0xfc, concat(header, command, uint16(0)), { crc: true }) }
}

const cues = Array.from({ length: CUE_COUNT }, (_, index) => cueAt(index * CUE_PERIOD_MS, index))
const components = [...applicationComponents([{ name: 'Breaks', from: app }]), { streamType: 0x86, timed: cues }]
const services = [
  { serviceId: 1, number: 1, name: 'Radio', streams: [{ clip: demoClip('tune.aac') }] },
  { serviceId: 2, number: 2, name: 'Commercial', streams: [{ clip: demoClip('one.h264') }], components },
]
const capture = join(folder, 'breaks.ts')
await writeFile(capture, multiplex({ services, durationMs: CUE_COUNT * CUE_PERIOD_MS }))

const tv = await startTv({ captures: [capture] })
t.teardown(() => tv.stop())
await tv.scan()

async function visit(plan: { file: string; isEndless?: boolean }) {
  await tv.tune(1)
  await writeFile(join(folder, 'plan.json'), JSON.stringify(plan))
  await tv.tune(2)
}

async function isClipShown() {
  const [red, green, blue] = await pixels(tv, [640, 300, 1, 1])
  return red > 200 && green < 60 && blue > 200
}

async function untilBroadcastIsBack() {
  await until('the clip has gone', async () => !(await isClipShown()))
  await untilPictureMoves(tv)
}

for (const [file, reason] of [
  ['short.mp4', 'ended'],
  ['long.mp4', 'overran'],
])
  await t.test(`a clip takes the break, and the broadcast returns when it has ${reason}`, patient, async (t) => {
    await visit({ file })
    await until('the clip is shown', isClipShown)
    await untilShown(tv, reason)
    await t.resolves(untilBroadcastIsBack())
  })

await t.test('the broadcast plays on when the clip is missing', patient, async (t) => {
  await visit({ file: 'missing.mp4' })
  await untilShown(tv, 'failed')
  await t.resolves(untilPictureMoves(tv))
})

await t.test('the broadcast returns when the viewer ends the app during its clip', patient, async (t) => {
  await visit({ file: 'long.mp4', isEndless: true })
  await until('the clip is shown', isClipShown)
  await tv.remote.hold('GoBack')
  await t.resolves(untilBroadcastIsBack())
})
