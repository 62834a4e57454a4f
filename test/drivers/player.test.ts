import { appendFileSync } from 'node:fs'
import t from 'tap'
import { ALL_PIDS } from '../../runtime/protocol/drivers.ts'
import { until } from '../fixtures/until.ts'
import { startRig } from './rig.ts'
import { audio, encode, startViewer, video } from './viewer.ts'

const PACKET = 188
const clip = (colour: string, options = '') =>
  encode([`color=${colour}:size=64x36:rate=25`, 'sine'], `-t 0.48 -c:v mpeg2video -bf 0 -c:a mp2 ${options}`)
const red = clip('red')
/** Its timestamps wrap after a quarter of a second. */
const lime = clip('lime', `-output_ts_offset ${2 ** 33 / 90_000 - 0.45}`)
const blue = clip('blue', '-output_ts_offset 500')

const rig = await startRig(t)
const { call } = rig
const { status, look } = await startViewer(rig)
await call('demux.close', { route: 0 })
const player = 7
const shows = (colour: string) => until(`the screen is ${colour}`, async () => (await look()).colour() === colour)
const reaches = (state: string) =>
  until(`the player has ${state}`, async () => (await call('player.status', { player })).state === state)

async function load(test: typeof t, path: string, ringBytes?: number) {
  await call('player.load', { player, path, ringBytes })
  await call('demux.open', { route: 1, player, pids: [ALL_PIDS], sink: 'decoder', decoder: 0 })
  await call('decoder.start', { decoder: 0, pcrPid: 0x100, video: video(), audio: audio() })
  test.teardown(async () => {
    await call('demux.close', { route: 1 })
    await call('player.unload', { player })
  })
}

await t.test('every picture of a growing file is played, across a wrap and jumps both ways', async (t) => {
  const path = rig.save(red)
  await load(t, path)
  await call('player.seek', { player, offset: 0, end: red.length })
  await reaches('ended')
  appendFileSync(path, Buffer.concat([lime, blue]))
  await call('player.extend', { player, end: red.length + lime.length + blue.length })
  await reaches('ended')
  await shows('blue')
  // The codec holds the last few back, and a loaded machine drops some as late.
  const { pts } = await status('all are decoded', (now) => now.pictures + now.latePictures >= 3 * 12 - 4)
  t.equal(Math.floor(Number(pts) / 90_000), 500)
})

await t.test('a paused decoder shows the key frame of each seek in a ring, and holds it', async (t) => {
  const stream = Buffer.concat([red, blue])
  const cut = 2 * PACKET
  await load(t, rig.save(Buffer.concat([stream.subarray(cut), stream.subarray(0, cut)])), stream.length)
  const start = 2 ** 20 * stream.length - cut
  await call('decoder.pause', { decoder: 0 })
  await call('player.seek', { player, offset: start + red.length, end: start + stream.length })
  await shows('blue')
  await call('player.seek', { player, offset: start, end: start + stream.length })
  await shows('red')
  const held = await call('decoder.status', { decoder: 0 })
  t.match(held, { pictures: 1, audio: 'waiting' })
  await call('decoder.pause', { decoder: 0, paused: false })
  await status('it moves', (now) => now.pictures > 1 && now.audio === 'playing')
  const { pts, pictures } = await call('decoder.pause', { decoder: 0 })
  await look()
  t.match(await call('decoder.status', { decoder: 0 }), { pts, pictures })
})
