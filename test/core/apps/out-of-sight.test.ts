import t from 'tap'
import { FakeTv } from '../harness/fake-tv.ts'

await t.test('the host shows the volume for a while, when an app hides live TV', async (t) => {
  const tv = await FakeTv.watching()
  const shownVolume = () => tv.callsTo('screen.showApps').at(-1)?.sound?.volume
  await tv.viewer.call('sound.set', { volume: 20 })
  t.equal(shownVolume(), undefined)
  const app = tv.join({ role: 'foreground' })
  await app.call('sound.set', { volume: 25 })
  t.equal(shownVolume(), undefined, 'an app shows its own changes')
  await tv.viewer.call('sound.set', { volume: 30 })
  t.equal(shownVolume(), 30)
  await tv.time.pass(3000)
  t.equal(shownVolume(), undefined)
})

await t.test("an app's further session is not heard once another app is in front", async (t) => {
  const tv = await FakeTv.watching({ decoders: 2 })
  const heardDecoder = () => tv.callsTo('audio.set').findLast((change) => 'decoder' in change)?.decoder
  const app = tv.join({ role: 'foreground' })
  await app.call('sessions.open', { channel: (await tv.channel('Two')).id })
  await app.call('sessions.stop', { session: 0 })
  t.equal(heardDecoder(), 1)
  tv.join({ role: 'foreground' })
  await tv.time.pass(1000)
  t.equal(heardDecoder(), 0)
})
