import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { capture, needsCaptures } from '../fixtures/captures.ts'
import { isBlack, pixels } from '../fixtures/screen.ts'
import { until } from '../fixtures/until.ts'

t.test('a TV with a module that has the key to one scrambled broadcast', needsCaptures, async (t) => {
  const tv = await startTv({
    captures: ['scrambled/cissa', 'dvb-s-astra-scrambled-and-clear'].map(capture),
    cam: { controlWords: { 257: '0123456789ABCDEFFEDCBA9876543210' } },
  })
  t.teardown(() => tv.stop())
  const channels = await tv.scan()
  const tune = (serviceId: number) => tv.tune(channels.find((channel) => channel.serviceId === serviceId)?.number ?? '')
  // Beside the notice that says why there is no picture.
  const isBlank = async () => isBlack(await pixels(tv, [0, 140, 200, 300]))

  await t.test('says that another CA system needs a module, and plays the clear neighbour', async (t) => {
    await t.resolves(tune(8810))
    await t.rejects(tune(8803), /scrambled, and needs a module/)
  })

  await t.test('shows its picture, but only while the module is in', async (t) => {
    await until('the last picture has gone', isBlank)
    await tune(257)
    await until('there is a picture', async () => !(await isBlank()))
    await tv.cam.remove()
    await until('the picture has gone', isBlank)
    await t.rejects(tune(257), /scrambled, and needs a module/)
  })
})
