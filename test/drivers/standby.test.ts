import { createSocket } from 'node:dgram'
import t from 'tap'
import { ALL_PIDS, DRIVER_ERRORS } from '../../runtime/protocol/drivers.ts'
import { until } from '../fixtures/until.ts'
import { splitPackets } from './packets.ts'
import { startRig } from './rig.ts'
import { audio, encode, startViewer, video } from './viewer.ts'

const rig = await startRig(t)
const { call, transmit, reaches } = rig
const { status, look } = await startViewer(rig)
const socket = createSocket('udp4')
t.teardown(() => void socket.close())
const clip = (colour: string, options = '') => encode([`color=${colour}:s=160x90:r=25`], options)
const [STANDBY, PLAYING, TUNER] = [1, 2, 1]
const route = { tuner: TUNER, pids: [ALL_PIDS] }
await call('demux.open', { route: STANDBY, ...route, sink: 'standby', videoPid: 0x100 })
const kept = async () => (await call('demux.stats', { route: STANDBY })).packets

/** Tunes to a multiplex that carries only what the test sends. */
async function tuneToSilence() {
  const { tuning, port } = await transmit({ address: '127.0.0.1', port: 0 })
  await call('tuner.tune', { tuner: TUNER, ...tuning })
  await reaches(TUNER, 'locked')
  return async (stream: Buffer) => {
    const total = (await kept()) + splitPackets(stream).length
    socket.send(stream, port, '127.0.0.1')
    // The last few may wait for the sync bytes that would confirm them.
    await until('the packets have come', async () => (await kept()) >= total - 5)
  }
}

async function watch(setup: object) {
  await call('demux.close', { route: PLAYING }).catch(() => {})
  await call('decoder.start', { decoder: 0, pcrPid: 0x100, video: video(), ...setup })
  await call('demux.open', { route: PLAYING, ...route, sink: 'decoder', decoder: 0 })
}

for (const [codec, options] of [
  ['mpeg2video', '-bf 2'],
  ['h264', '-c:v libx264'],
  ['hevc', '-c:v libx265 -x265-params log-level=none:pools=none'],
] as const)
  await t.test(`${codec} is shown from what was kept, though nothing more arrives`, async (t) => {
    await (
      await tuneToSilence()
    )(clip('red', options))
    await watch({ video: video(codec) })
    await status('there is a picture', (now) => now.video === 'playing')
    t.equal((await look()).colour(), 'red')
  })

await t.test('what was kept does not outlast a retune', async (t) => {
  await (
    await tuneToSilence()
  )(clip('red'))
  const send = await tuneToSilence()
  await watch({})
  t.has(await call('decoder.status', { decoder: 0 }), { pts: null, pictures: 0 })
  await send(clip('blue'))
  await status('there is a picture', (now) => now.video === 'playing')
  t.equal((await look()).colour(), 'blue')
})

await t.test('a decoder of another video gets none of it', async (t) => {
  await (
    await tuneToSilence()
  )(clip('red'))
  await watch({ video: { ...video(), pid: 0x200 } })
  t.has(await call('decoder.status', { decoder: 0 }), { pts: null })
})

await t.test('motion and sound follow, on the clock of a decoder that was there all along', async (t) => {
  const { tuning } = await transmit(encode(['testsrc2=s=160x90:r=25', 'sine=r=48000'], '-g 24'))
  await call('tuner.tune', { tuner: TUNER, ...tuning })
  await call('decoder.start', { decoder: 1, pcrPid: 0x100, video: video() })
  await call('demux.open', { route: 3, ...route, sink: 'decoder', decoder: 1 })
  await until('the other plays', async () => (await call('decoder.status', { decoder: 1 })).pictures > 8)
  await watch({ audio: audio() })
  await status('it plays', (now) => now.pictures > 3 && now.audio === 'playing')
  const pts = async (decoder: number) => (await call('decoder.status', { decoder })).pts ?? NaN
  const [before, joined, after] = await Promise.all([pts(1), pts(0), pts(1)])
  const slackTicks = 90 * 100
  t.ok(joined > before - slackTicks && joined < after + slackTicks, `${joined} is near ${before}`)
})

await t.test('a standby route must name its video', async (t) => {
  await t.rejects(call('demux.open', { route: 9, ...route, sink: 'standby', videoPid: ALL_PIDS }), {
    code: DRIVER_ERRORS.invalidArgument,
  })
})
