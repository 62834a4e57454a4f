import t from 'tap'
import { DriverError } from '../../../runtime/host/drivers/link.ts'
import { DRIVER_ERRORS } from '../../../runtime/protocol/drivers.ts'
import { until } from '../../fixtures/until.ts'
import { serveMockTv, watch } from './mock-tv.ts'

const jpeg = Uint8Array.of(0xff, 0xd8, 0xff, 0xd9)
const pcm = Uint8Array.of(1, 2, 3, 4)

t.test('viewers share one connection to the monitor, which lasts only while they watch', async (t) => {
  const { port, drivers } = await serveMockTv(t)
  t.equal(drivers.links.length, 0)
  const viewers = [await watch(port), await watch(port)]
  drivers.link.emit('monitor.picture', { timeUs: 2 ** 45 + 1, jpeg })
  drivers.link.emit('monitor.sound', { timeUs: 7, pcm })
  for (const { outputs, socket } of viewers) {
    await until('both arrive', () => outputs.length === 2)
    t.strictSame(outputs, [
      { kind: 'picture', timeUs: 2 ** 45 + 1, bytes: jpeg },
      { kind: 'sound', timeUs: 7, bytes: pcm },
    ])
    t.ok(drivers.link.isOpen)
    socket.close()
  }
  await until('the monitor is let go', () => !drivers.link.isOpen)
  drivers.emit('restarted', null)
  t.equal(drivers.links.length, 1)
})

t.test('a newcomer gets the picture of a still screen', async (t) => {
  const { port, drivers } = await serveMockTv(t)
  await watch(port)
  drivers.link.emit('monitor.picture', { timeUs: 1, jpeg })
  const newcomer = await watch(port)
  await until('a picture arrives', () => newcomer.outputs.length)
  t.same(newcomer.timesOf('picture'), [1])
})

t.test('a slow browser skips to the newest picture, and misses no sound', async (t) => {
  const { port, drivers } = await serveMockTv(t)
  const viewer = await watch(port)
  for (let timeUs = 1; timeUs <= 50; timeUs++) {
    drivers.link.emit('monitor.picture', { timeUs, jpeg })
    drivers.link.emit('monitor.sound', { timeUs, pcm })
  }
  await until('all the sound arrives', () => viewer.timesOf('sound').length === 50)
  viewer.send({ type: 'decoded' })
  await until('another picture arrives', () => viewer.timesOf('picture').length > 4)
  t.same(viewer.timesOf('picture'), [1, 2, 3, 4, 50])
})

t.test('little is kept for a browser that has stopped reading, and it gets the last picture later', async (t) => {
  const { port, drivers } = await serveMockTv(t)
  const viewer = await watch(port)
  // Nothing is read during this loop, as the viewer is on the same thread.
  const megabyte = new Uint8Array(1 << 20)
  for (let timeUs = 0; timeUs < 200; timeUs++) drivers.link.emit('monitor.sound', { timeUs, pcm: megabyte })
  drivers.link.emit('monitor.picture', { timeUs: 200, jpeg })
  await until('the picture arrives', () => viewer.timesOf('picture').length)
  t.ok(viewer.timesOf('sound').length < 50, 'most of the sound was dropped')
})

t.test('a viewer is told of a restart of the drivers, and then watches the new ones', async (t) => {
  const { port, drivers } = await serveMockTv(t)
  const viewer = await watch(port)
  drivers.link.close()
  drivers.emit('restarted', null)
  drivers.link.emit('monitor.picture', { timeUs: 1, jpeg })
  await until('it is live again', () => viewer.states.length === 3)
  t.same(viewer.states, ['live', 'restarting', 'live'])
  t.same(viewer.timesOf('picture'), [1])
})

t.test('a monitor that fails to start is tried again', async (t) => {
  const { port, drivers } = await serveMockTv(t)
  drivers.fault = new DriverError(DRIVER_ERRORS.busy, 'busy')
  const viewer = await watch(port)
  drivers.fault = undefined
  await until('it is live', () => viewer.states.length === 2)
  t.same(viewer.states, ['restarting', 'live'])
})

t.test('without a monitor the viewer is told so, and the remote still works', async (t) => {
  for (const code of [DRIVER_ERRORS.unsupported, DRIVER_ERRORS.unknownMethod]) {
    const { port, drivers, pressed } = await serveMockTv(t)
    drivers.fault = new DriverError(code, 'no monitor')
    const viewer = await watch(port)
    t.same(viewer.states, ['unsupported'])
    t.notOk(drivers.link.isOpen)
    viewer.send({ type: 'key', key: 'Info' })
    t.equal(await until('the key arrives', () => pressed[0]), 'Info')
  }
})
