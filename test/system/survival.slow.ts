import { once } from 'node:events'
import { createReadStream, readFileSync, statSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { connect } from 'node:tls'
import t from 'tap'
import { startTv, type Tv } from '../../runtime/bench/index.ts'
import { projectPath } from '../../runtime/host/paths.ts'
import { scratchFile } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'
import { framesOf, RecordingTv } from './recording-tv.ts'

const FRAME_TICKS = 3600
const LONG = { timeout: 300_000 }

const decoderOf = (tv: Tv) => tv.callDrivers('decoder.status', { decoder: 0 })
const channelOf = async (tv: Tv) => (await tv.call('sessions.list', {}))[0].channel?.number

async function awaitGrowth({ path }: RecordingTv) {
  for (let write = 0; write < 5; write++) {
    const { size } = statSync(path)
    await until('the recording grows', () => statSync(path).size > size)
  }
}

t.setTimeout(20 * 60_000)

t.test('when the core faults, the picture and a recording go on without a break', LONG, async (t) => {
  const set = await RecordingTv.start(t)
  const { tv } = set
  // On the second tuner, which a core that starts afresh would not choose.
  await set.record('1')
  await tv.tune(4)
  await until('it has played for a while', async () => (await decoderOf(tv)).pictures > 25)
  for (const crashes of [1, 2, 3]) {
    const before = await decoderOf(tv)
    await tv.crashCore()
    // The second is cut short by the third, before it has taken anything over.
    if (crashes === 2) continue
    await tv.call('sessions.awaitPicture', { session: 0 })
    const after = await decoderOf(tv)
    t.ok(after.pictures >= before.pictures && after.tag !== before.tag, 'the new core took the decoder over as it ran')
    await set.awaitMotion()
    await awaitGrowth(set)
    t.match(await tv.health(), { restarts: { core: crashes, drivers: 0 }, recordings: 1 })
  }
  t.equal(await channelOf(tv), '4')
  await until('the remote works', async () => (await tv.remote.press('ChannelUp'), (await channelOf(tv)) !== '4'))
  await set.awaitMotion()

  const entry = await tv.call('recordings.stop', { recording: set.id })
  t.same([entry.state, entry.fault, entry.sizeBytes], ['stopped', undefined, statSync(set.path).size])
  const times = (await framesOf(set.path))
    .map(({ pts }) => pts)
    .sort((a, b) => a - b)
    .slice(0, -5)
  t.same([...new Set(times.slice(1).map((pts, index) => pts - times[index]))], [FRAME_TICKS], 'no frame is missing')
  t.equal((await tv.health()).recordings, 0)
})

t.test('when the daemon is killed, the picture comes back and the recording goes on', LONG, async (t) => {
  const set = await RecordingTv.start(t)
  await set.record('4')
  await (await set.tv.faults.killDrivers()).clear()
  await until('the picture is back', async () => (await decoderOf(set.tv)).pictures > 1)
  await awaitGrowth(set)
  t.match(await set.entry(), { state: 'recording', fault: 'interrupted' })
  t.same((await set.tv.health()).restarts, { core: 0, drivers: 1, liveTv: 0 })
})

t.test('after a fault of the core, an input and casting come back, and a presentation ends', LONG, async (t) => {
  const server = createServer((_, response) => createReadStream(projectPath('dist/demo/474.ts')).pipe(response))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => server.close().closeAllConnections())
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/live.ts`
  const tv = await startTv({ cast: true, playlist: scratchFile('list.m3u', `#EXTINF:-1 tvg-chno=501,Web\n${url}\n`) })
  t.teardown(() => tv.stop())
  const join = async () => {
    const sender = connect({
      host: '127.0.0.1',
      port: await until('casting is on', () => tv.ports.cast),
      rejectUnauthorized: false,
    })
    await once(sender, 'secureConnect')
    return sender.on('error', () => {}).resume()
  }
  await tv.scan()
  await tv.tune(501)
  await tv.secondDisplay.plug()
  const script = tv.exec(`
    import { Presentation } from 'yagi:media'
    import { Label } from 'yagi:ui'
    new Presentation().show(<Label>Scores</Label>)
    setInterval(() => {}, 1000)`)
  await until('it presents', async () => (await tv.secondDisplay.text()).includes('Scores'))
  const sender = await join()

  await tv.crashCore()
  t.match(await script, { exitCode: 1, error: 'The core was restarted' })
  t.same(await tv.secondDisplay.text(), [])
  await until('the sender is let go', () => sender.closed)
  ;(await join()).destroy()
  await until('the input plays again', async () => (await decoderOf(tv)).pictures > 1)
  t.equal(await channelOf(tv), '501')

  await tv.launch('settings')
  await tv.crashCore()
  await until('the system app is back', async () => (await tv.health()).apps.includes('settings'))
})

t.test('with a damaged database the TV starts from its copy, and tells the viewer', LONG, async (t) => {
  const set = await RecordingTv.start(t)
  await set.record('1')
  await set.tv.call('recordings.stop', { recording: set.id })
  await set.tv.tune(5)
  await set.tv.stop()
  const path = join(set.dataDir, 'yagi.db')
  writeFileSync(path, readFileSync(path).fill(0x55, 200))
  set.tv = await startTv({ dataDir: set.dataDir })
  await until('the viewer is told', async () =>
    /was damaged, and an earlier copy/.test((await set.tv.screen.text()).join(' ')),
  )
  t.equal(await channelOf(set.tv), '5')
  await t.resolves(set.play())
})
