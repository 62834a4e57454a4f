import { createCanvas } from '@napi-rs/canvas'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import t from 'tap'
import { keepAppsFrom } from '../../../runtime/host/network/own-ports.ts'
import { sizeOfImage } from '../../../runtime/host/painter/image-header.ts'
import { Images, type ImageOwner } from '../../../runtime/host/painter/images.ts'
import { Scene } from '../../../runtime/host/painter/scene.ts'
import { setText } from '../../../runtime/host/painter/typesetter.ts'
import type { NodeProps } from '../../../runtime/protocol/scene.ts'
import { fakeScreen } from './screen.ts'

const [RED, BLUE, CLEAR] = ['ff0000ff', '0000ffff', '00000000']
const SQUARE = { width: 100, height: 100 }
const red = { ...SQUARE, background: '#ff0000' }

/** Red on the left, and blue on the right. */
function flag(format: 'png' | 'jpeg' | 'webp' | 'gif' = 'png', quality?: number) {
  const context = createCanvas(400, 200).getContext('2d')
  for (const [index, colour] of ['#ff0000', '#0000ff'].entries()) {
    context.fillStyle = colour
    context.fillRect(index * 200, 0, 200, 200)
  }
  return context.canvas.encodeSync(format as 'webp', quality)
}
const inline = (bytes: Buffer) => `data:image/png;base64,${bytes.toString('base64')}`

async function show(src: string, owner: Partial<ImageOwner> = {}, props: NodeProps = {}) {
  const warnings: string[] = []
  const screen = fakeScreen({ trust: 'installed', hosts: [], warn: (text) => warnings.push(text), ...owner })
  screen.add('image', { ...SQUARE, src, placeholder: '#00ff00', ...props })
  await screen.compositor.settled()
  return { ...screen, outcome: `${screen.pixel(5, 5)} ${warnings.join()}` }
}

await t.test('a frame that the drivers did not take is painted again, with no further change', async (t) => {
  const { add, drivers, pixel } = fakeScreen()
  drivers.failures = 4
  add('view', red)
  // The retry alone does not keep a process alive.
  const alive = setInterval(() => {}, 1000)
  await new Promise<void>((resolve) => (drivers.onCommit = resolve))
  clearInterval(alive)
  t.equal(pixel(50, 50), RED)
})

await t.test('nothing is sent for a change that is not seen', async (t) => {
  const { add, set, drivers, compositor } = fakeScreen()
  const [seen, below] = [add('view', red), add('view', { ...red, marginTop: 900 })]
  await compositor.settled()
  set(seen, { ...red, label: 'Red' })
  set(below, { background: '#0000ff' })
  await compositor.settled()
  t.equal(drivers.commits, 1)
})

await t.test('a clip hides what is scrolled out of it, and its corners', async (t) => {
  const { add, set, pixel, compositor } = fakeScreen()
  const list = add('view', {}, add('view', { ...SQUARE, clip: true, radius: 20 }))
  add('text', { height: 100 }, add('view', red, list), 'First')
  add('view', { ...SQUARE, background: '#0000ff' }, list)
  t.same([await compositor.text(), pixel(50, 90), pixel(50, 110), pixel(1, 1)], [['First'], RED, CLEAR, CLEAR])
  set(list, { translateY: -100 })
  t.same([await compositor.text(), pixel(50, 90), pixel(50, 110)], [[], BLUE, CLEAR])
})

await t.test('a transition runs in the host, and turns back from where it has come', async (t) => {
  const scene = new Scene()
  const set = (name: string, value: unknown) => scene.apply({ op: 'set', id: 1, name, value })
  scene.apply({ op: 'create', id: 1, type: 'view' })
  scene.apply({ op: 'insert', id: 1, parent: 0, before: null })
  for (const [name, value] of Object.entries({ ...red, transitionMs: 200, translateX: 100 })) set(name, value)
  const at = (nowMs: number) => {
    const { shapes, motion } = scene.frameAt({ nowMs })
    return `${shapes[0].area.x} ${motion}`
  }
  t.equal(at(0), '100 none')
  set('translateX', 900)
  t.not(at(1016), '100 brief', 'the first frame has moved')
  t.equal(at(1100), '800 brief')
  set('translateX', 0)
  at(1100)
  t.same([at(1184), at(1284)], ['100 brief', '0 none'])
})

await t.test('a spinner turns by itself, only while it is shown', async (t) => {
  const { add, drivers, compositor } = fakeScreen()
  add('path', { d: 'M12 2a10 10 0 0 1 10 10', strokeWidth: 2, spinMs: 1000 })
  const alive = setInterval(() => {}, 1000)
  await new Promise<void>((resolve) => (drivers.onCommit = () => drivers.commits > 2 && resolve()))
  clearInterval(alive)
  t.ok(drivers.pixels < 5000, 'in its own box')
  compositor.show([])
  await compositor.settled()
})

await t.test('a frame of motion gives way to a change, and the next paints what it left', async (t) => {
  const { add, set, drivers, compositor, pixel } = fakeScreen()
  const page = add('view', { grow: 1, background: '#ff0000', transitionMs: 60_000 })
  const mark = add('view', { ...red, position: 'absolute' })
  await compositor.painted()
  set(page, { opacity: 0 })
  await compositor.painted()
  const alive = setInterval(() => {}, 1000)
  await new Promise<void>((resolve) => (drivers.onDraw = () => resolve(set(mark, { background: '#0000ff' }))))
  clearInterval(alive)
  drivers.onDraw = () => {}
  await compositor.painted()
  t.same([drivers.commits, pixel(50, 50), pixel(500, 700)], [3, BLUE, pixel(500, 5)])
  compositor.show([])
})

await t.test('after any changes, the screen is what painting it afresh gives', async (t) => {
  let seed = 8
  const random = (below: number) => (seed = (seed * 48271) % 2147483647) % below
  const anyProps = (): NodeProps[] => [
    { translateX: random(90), translateY: random(90) },
    { width: 40 + random(200), marginTop: random(20) },
    { scale: 0.5 + random(4) / 2, opacity: random(5) / 4 },
    { clip: random(2) > 0, paddingLeft: random(30) },
    { dir: random(2) ? 'rtl' : 'ltr', size: 10 + random(40), lineHeight: 20 },
  ]
  const [stepwise, afresh] = [fakeScreen(), fakeScreen()]
  const ids = [stepwise, afresh].map(({ add }) =>
    [0, 1, 2].flatMap(() => {
      const box = add('view', { width: 200, background: '#ff000080', borderWidth: 2, borderColor: '#ffffff' })
      return [box, add('text', { lines: 2 }, box, 'Jäger שלום quickly'), add('view', red, box)]
    }),
  )[0]
  const changes = Array.from({ length: 60 }, () => [ids[random(ids.length)], anyProps()[random(5)]] as const)
  for (const change of changes) afresh.set(...change)
  await afresh.compositor.painted()
  for (const change of changes) await (stepwise.set(...change), stepwise.compositor.painted())
  // Skia smooths an edge a little differently where a strip cuts it.
  t.equal(stepwise.plane.filter((byte, at) => Math.abs(byte - afresh.plane[at]) > 64).length, 0)
})

await t.test('the focus is that of the app in front', async (t) => {
  const { add, set, layer, compositor } = fakeScreen()
  const heard: string[][] = []
  compositor.on('focusChanged', ({ labels }) => heard.push(labels))
  const [play, stop] = [add('view', { label: 'Play', focused: true }), add('view', { label: 'Stop' })]
  await compositor.painted()
  set(play, { focused: false })
  set(stop, { focused: true })
  await compositor.painted()
  layer.change([{ op: 'remove', id: stop }])
  await compositor.painted()
  t.same(heard, [['Play'], ['Stop'], []])
})

await t.test('each video view is a hole, and is placed', async (t) => {
  const { add, pixel, compositor } = fakeScreen()
  const placed = new Promise((resolve) => compositor.on('client.videoPlaced', resolve))
  const page = add('view', { grow: 1, background: '#ff0000' })
  for (const session of [0, 1]) add('video', { ...SQUARE, marginBottom: 20, session }, page)
  t.match(await placed, { views: [0, 1].map((session) => ({ session, area: { y: session * 120, ...SQUARE } })) })
  await compositor.painted()
  t.same([pixel(50, 50), pixel(50, 110), pixel(50, 170)], [CLEAR, RED, CLEAR])
})

await t.test(
  'right to left, a row starts at the right, and a text has the direction of its first letter',
  async (t) => {
    const { add, pixel, compositor } = fakeScreen()
    add('view', red, add('view', { dir: 'rtl', direction: 'row' }))
    await compositor.painted()
    t.same([pixel(50, 50), pixel(1230, 50)], [CLEAR, RED])
    const directions = ['1. שלום BBC', 'BBC عربي', 'الأخبار', '24'].map((text) => setText(text, {}, 500).direction)
    t.same(directions, ['rtl', 'ltr', 'rtl', 'ltr'])
  },
)

await t.test('a line never breaks between a letter and its marks', async (t) => {
  t.same(setText('e\u0301\u0323'.repeat(3), { lines: 9 }, 1).lines.length, 3)
})

await t.test('a picture covers its box, or fits in it', async (t) => {
  const [cover, contain] = [await show(inline(flag())), await show(inline(flag()), {}, { fit: 'contain' })]
  t.same([cover.pixel(5, 5), cover.pixel(95, 95)], [RED, BLUE])
  t.same([contain.pixel(5, 5), contain.pixel(5, 50)], [CLEAR, RED])
})

await t.test('the size of each kind of picture is read from its header', async (t) => {
  for (const bytes of [flag('png'), flag('jpeg'), flag('webp', 50), flag('webp', 100), flag('gif')]) {
    t.same(sizeOfImage(bytes), { width: 400, height: 200 })
    t.equal(sizeOfImage(bytes.subarray(0, 20)), undefined)
  }
})

await t.test('a picture that is broken, too large or a file leaves the placeholder, and says why', async (t) => {
  const huge = flag()
  huge.writeUInt32BE(60_000, 16)
  const file = `${t.testdir()}/flag.png`
  writeFileSync(file, flag())
  t.match((await show(inline(huge))).outcome, /^00ff00ff .*60000 by 200 pixels are over/)
  t.match((await show(inline(flag().subarray(0, 40)))).outcome, /^00ff00ff Cannot show/)
  t.match((await show(inline(Buffer.from('<svg/>')))).outcome, /^00ff00ff .*not a PNG/)
  for (const src of [file, `file://${file}`]) t.match((await show(src)).outcome, /^00ff00ff .*neither an http/)
})

await t.test('pictures come through the network gate', async (t) => {
  const server = createServer(({ url }, response) => {
    response.statusCode = url === '/gone' ? 404 : 200
    response.end(url === '/long' ? Buffer.alloc(5 << 20) : flag())
  }).listen(0, '127.0.0.1')
  t.teardown(() => void server.close().closeAllConnections())
  await once(server, 'listening')
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`
  const outcome = async (path: string, owner: Partial<ImageOwner>) =>
    (await show(`http://${host}${path}`, owner)).outcome
  t.equal(await outcome('/', { hosts: [host] }), `${RED} `)
  t.equal(await outcome('/', { trust: 'system' }), `${RED} `)
  t.match(await outcome('/', {}), /not among the declared hosts/)
  t.match(await outcome('/gone', { hosts: [host] }), /answered 404/)
  t.match(await outcome('/long', { hosts: [host] }), /over the limit of 4 MB/)
  keepAppsFrom(server)
  t.match(await outcome('/', { trust: 'system' }), /the TV's own/)
})

await t.test('over the budget, the picture longest unseen goes, and never one in sight', async (t) => {
  let changed = () => {}
  const images = new Images({ x: 1, y: 1 }, () => changed(), 100_000)
  const src = inline(flag())
  async function frame(...widths: number[]) {
    const get = (width: number) =>
      images.get({ trust: 'installed', hosts: [] }, { holder: {}, src, fit: 'cover', width, height: 100 })
    const states = widths.map((width) => get(width).state)
    images.endFrame()
    while (images.isLoading) await new Promise<void>((resolve) => (changed = resolve))
    return states.join()
  }
  for (const width of [100, 101, 100, 102]) await frame(width)
  t.equal(await frame(100, 102), 'ready,ready')
  t.equal(await frame(100, 102, 101), 'ready,ready,loading')
  t.equal(await frame(100, 102, 101), 'ready,ready,broken')
})
