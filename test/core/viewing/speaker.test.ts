import t from 'tap'
import { FakeTv } from '../harness/fake-tv.ts'

t.test('volume and muting are set apart, told to apps, and kept while the TV is off', async (t) => {
  const tv = await FakeTv.watching()
  await tv.viewer.call('sound.set', { volume: 0 })
  await tv.viewer.call('sound.set', { muted: true })
  const sound = { volume: 0, muted: true }
  t.same(tv.viewer.heard('sound'), [{ volume: 0, muted: false }, sound])
  t.same(tv.decoder.sound, sound)
  const next = await FakeTv.switchOn({ store: tv.store })
  t.same([next.decoder.sound, await next.viewer.call('sound.get', {})], [sound, sound])
})
