import { once } from 'node:events'
import { readFileSync, readdirSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { projectPath } from '../../runtime/host/paths.ts'
import { scratchFile, scratchFolder } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'
import { ffprobe, framesOf } from './recording-tv.ts'

t.setTimeout(120_000)

const stream = readFileSync(projectPath('dist/demo/474.ts'))
let isDown = false
// With no length and no end, it is live.
const server = createServer((_, response) => (isDown ? response.writeHead(404).end() : response.write(stream)))
await once(server.listen(0, '127.0.0.1'), 'listening')
const host = `127.0.0.1:${(server.address() as AddressInfo).port}`
const dataDir = scratchFolder()
const playlist = scratchFile('list.m3u', `#EXTINF:-1 tvg-chno=501,Web One\nhttp://${host}/live.ts\n`)
const tv = await startTv({ playlist, dataDir })
t.teardown(async () => {
  await tv.stop()
  server.close().closeAllConnections()
})

const entry = async () => (await tv.call('recordings.list', {}))[0]
const pictureTime = async () => (await tv.callDrivers('decoder.status', { decoder: 0 })).pts

await t.test('the Record key records an IPTV channel, and what came before its server failed plays', async (t) => {
  await tv.scan()
  await tv.tune(501)
  await tv.remote.press('MediaRecord')
  await until('two seconds are recorded', async () => (await entry())?.durationMs >= 2000)
  await tv.tune(1)
  isDown = true
  server.closeAllConnections()
  const { id } = await until('the failure is noted', async () => (await entry()).fault && entry())
  t.match(await tv.call('recordings.stop', { recording: id }), {
    title: 'Web One',
    state: 'stopped',
    fault: 'no-signal',
  })

  const folder = join(dataDir, 'recordings')
  const path = join(folder, readdirSync(folder).find((name) => name.endsWith(`(${id}).ts`)) ?? 'none')
  const { streams } = await ffprobe<{ streams: { codec_name: string }[] }>(path, '-show_streams')
  t.match(streams, [{ codec_name: 'h264' }, { codec_name: 'aac' }])
  t.ok((await framesOf(path)).length >= 50)

  t.match(await tv.call('playback.play', { recording: id }), { recording: id })
  await tv.call('sessions.awaitPicture', { session: 0 })
  const first = await until('there is a picture', pictureTime)
  await until('the picture moves', async () => ((await pictureTime()) ?? first) !== first)
})

await t.test("an app's session that throws is followed by another, which starts and stops", async (t) => {
  isDown = false
  const source = `
    import { defineInput } from 'yagi:inputs'
    import { getConflict, recordNow } from 'yagi:recordings'
    const [started, stopped] = [Promise.withResolvers(), Promise.withResolvers()]
    let tries = 0
    await defineInput({
      channels: [{ key: 'a', name: 'Own A' }, { key: 'b', name: 'Own B' }],
      maxRecordings: 1,
      async record(session) {
        if (!tries++) throw new Error('Not yet')
        await session.tuned('http://${host}/ticket.ts')
        return { start: started.resolve, stop: () => stopped.resolve(session.isReleased) }
      },
    }).ready
    const source = (await navigator.tv.getSources()).find(({ type }) => type === 'input')
    const [a, b] = (await source.getChannels()).filter(({ name }) => name.startsWith('Own'))
    const recording = await recordNow(a)
    const conflict = await recordNow(b).catch(getConflict)
    await started.promise
    await recording.stop()
    const { fault, size } = recording
    console.log('result', tries, await stopped.promise, fault, size > 0, conflict.recordings[0].title)
    close()`
  const { output, error } = await tv.exec(source, { grant: ['tv', 'inputs', 'record'], hosts: [host] })
  t.notOk(error)
  t.match(output, /result 2 true input-failed true Own A/)
})
