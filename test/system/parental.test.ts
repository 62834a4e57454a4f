import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { isBlack, pixels, untilPictureMoves } from '../fixtures/screen.ts'

/** Clear of the notice in the middle, and of the banner. */
const EDGE: [number, number, number, number] = [0, 140, 200, 300]

t.test('a locked channel is black until the PIN is given', async (t) => {
  const tv = await startTv()
  t.teardown(() => tv.stop())
  await tv.scan()
  await tv.tune('1')
  t.notOk(isBlack(await pixels(tv, EDGE)))

  const { output } = await tv.exec(`
    await navigator.tv.setParentalControlPin('', '2580')
    await navigator.tv.setParentalControl('0000', true).catch(({ name }) => console.log(name))
    await navigator.tv.setParentalControl('2580', true)
    const [source] = await navigator.tv.getSources()
    const channels = await source.getChannels()
    await channels.find(({ number }) => number === '1').setParentalLock('2580', true)
    close()`)
  t.same(output, ['InvalidAccessError'])
  await t.rejects(tv.tune('1'), /blocked/)
  t.ok(isBlack(await pixels(tv, EDGE)))

  for (const key of ['Enter', ...'2580']) await tv.remote.press(key)
  await t.resolves(untilPictureMoves(tv))
  await t.resolves(tv.tune('1'))
})
