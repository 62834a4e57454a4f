import t from 'tap'
import { Painter, Scene, damageBetween } from '../../../runtime/host/painter/painter.ts'
import { setText } from '../../../runtime/host/painter/typesetter.ts'

function sceneWithBoxes(...boxes: object[]) {
  const scene = new Scene()
  boxes.forEach((props, index) => {
    const id = index + 1
    scene.apply({ op: 'create', id, type: 'view' })
    for (const [name, value] of Object.entries(props)) scene.apply({ op: 'set', id, name, value })
    scene.apply({ op: 'insert', id, parent: 0, before: null })
  })
  return scene
}

const box = { width: 100, height: 50, background: '#ff000080' }

t.test('only what has changed is painted again', async (t) => {
  const scene = sceneWithBoxes(box, { ...box, position: 'absolute', left: 600, top: 300 })
  const before = scene.layOut()
  t.same(damageBetween(before, scene.layOut()), [])
  scene.apply({ op: 'set', id: 2, name: 'background', value: '#00ff00' })
  t.same(damageBetween(before, scene.layOut()), [{ x: 596, y: 296, width: 108, height: 58 }])
})

t.test('pixels are premultiplied, and scaled to the panel', async (t) => {
  const [strip] = new Painter({ width: 1920, height: 1080 }).paint(sceneWithBoxes(box).layOut(), {
    x: 0,
    y: 0,
    width: 200,
    height: 10,
  })
  const pixel = (x: number) => [...strip.rgba.subarray(x * 4, x * 4 + 4)]
  t.same([strip.width, pixel(149), pixel(150)], [300, [128, 0, 0, 128], [0, 0, 0, 0]])
})

t.test('text wraps at spaces, and what does not fit ends in an ellipsis', async (t) => {
  const { lines, width } = setText('The quick brown fox jumps over the lazy dog again and again', { lines: 2 }, 200)
  t.match(lines, [/^The quick brown$/, /^fox jumps.*…$/])
  t.ok(width <= 200)
})

t.test('a boxed ideograph is set in brackets', async (t) => {
  t.same(setText('7🈑', {}, 500).lines, ['7[字]'])
})

t.test('a change that makes no sense is refused', async (t) => {
  const scene = sceneWithBoxes(box, box)
  scene.apply({ op: 'insert', id: 2, parent: 1, before: null })
  t.throws(() => scene.apply({ op: 'insert', id: 1, parent: 2, before: null }), /nested/)
  t.throws(() => scene.apply({ op: 'set', id: 1, name: 'width', value: 1e30 }), /width/)
  t.throws(() => scene.apply({ op: 'set', id: 1, name: '__proto__', value: {} }), /no property/)
  t.throws(() => scene.apply({ op: 'remove', id: 9 }), /does not exist/)
  t.throws(() => sceneWithBoxes(...Array(5001).fill({})), /over 5000 nodes/)
})
