import t from 'tap'
import { DRIVER_ERRORS } from '../../runtime/protocol/drivers.ts'
import { startRig } from './rig.ts'
import { encode, startViewer } from './viewer.ts'

const rig = await startRig(t)
const { call } = rig
const { status, play, look } = await startViewer(rig)

await t.test('interlaced pictures lose their combing', async (t) => {
  // Each field is black or white all over, and the two swap at every frame.
  const combed = "color=s=160x96:r=25,geq=lum='if(mod(Y+N,2),235,16)':cb=128:cr=128,setfield=tff"
  await play(encode([combed], '-flags +ilme+ildct -q:v 2'))
  await call('plane.set', { plane: 0, height: 96 })
  t.has(await status('it moves', ({ pictures }) => pictures > 3), { deinterlaced: true })
  const { colour } = await look()
  t.match([40, 41, 42, 43].map((y) => colour(80, y)).join(), /^(black|white),\1,\1,\1$/)
  await call('plane.set', { plane: 0, height: 90 })
})

await t.test('a 4:3 picture gets bars at its sides, and an anamorphic one fills the screen', async (t) => {
  const edges = async (aspect: string) => {
    await play(encode(['color=red:s=96x96:r=25'], `-aspect ${aspect}`))
    const { colour } = await look()
    return [19, 20, 139, 140].map((x) => colour(x, 0))
  }
  t.same(await edges('4:3'), ['black', 'red', 'red', 'black'])
  t.same(await edges('16:9'), ['red', 'red', 'red', 'red'])
})

await t.test('the plane has a position and a size, which may leave the screen', async (t) => {
  await call('plane.set', { plane: 0, x: 100, y: 10, width: 32, height: 18 })
  const { colour } = await look()
  t.same([colour(100, 10), colour(131, 27)], ['red', 'red'])
  t.same([colour(99, 10), colour(100, 9), colour(132, 27), colour(131, 28)], ['black', 'black', 'black', 'black'])
  await call('plane.set', { plane: 0, x: -80, y: 45, width: 160, height: 90 })
  const moved = await look()
  t.same([moved.colour(79, 89), moved.colour(80, 89), moved.colour(0, 44)], ['red', 'black', 'black'])
  await call('plane.set', { plane: 0, x: 0, y: 0 })
})

await t.test('the UI is blended over the picture at its commit', async (t) => {
  const area = { x: 10, y: 10, width: 3, height: 1 }
  await call('ui.draw', { ...area, rgba: Buffer.of(0, 255, 0, 255, 0, 0, 128, 128, 0, 0, 0, 0) })
  const before = await look()
  t.equal(before.colour(10, 10), 'red')
  await call('ui.commit', {})
  const { pixel, colour } = await look()
  t.same(pixel(10, 10), [0, 255, 0, 255])
  const [red = 0, , blue = 0] = pixel(11, 10)
  t.ok(Math.abs(red - 127) < 4 && Math.abs(blue - 128) < 4, 'half of each')
  t.equal(colour(12, 10), 'red')
  const refusal = { code: DRIVER_ERRORS.invalidArgument }
  await t.rejects(call('ui.draw', { ...area, rgba: Buffer.alloc(11) }), refusal)
  await t.rejects(call('ui.draw', { ...area, x: 158, rgba: Buffer.alloc(12) }), refusal)
})
