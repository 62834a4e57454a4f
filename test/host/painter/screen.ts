// A compositor with one app, whose drivers keep the plane in an array.

import type { Drivers } from '../../../runtime/host/drivers/supervisor.ts'
import { Compositor } from '../../../runtime/host/painter/compositor.ts'
import type { ImageOwner } from '../../../runtime/host/painter/images.ts'
import type { Strip } from '../../../runtime/host/painter/painter.ts'
import type { NodeProps, NodeType, SceneChange } from '../../../runtime/protocol/scene.ts'

export function fakeScreen(owner?: ImageOwner, panel = { width: 1280, height: 720 }) {
  const plane = Buffer.alloc(panel.width * panel.height * 4)
  const drivers = { commits: 0, pixels: 0, failures: 0, onCommit() {}, onDraw() {} }
  async function call(name: string, { x, y, width, height, rgba }: Strip) {
    if (drivers.failures-- > 0) throw new Error('The drivers did not answer')
    if (name === 'ui.commit') return (drivers.commits++, drivers.onCommit())
    drivers.onDraw()
    drivers.pixels += width * height
    for (let row = 0; row < height; row++)
      plane.set(rgba.subarray(row * width * 4, (row + 1) * width * 4), ((y + row) * panel.width + x) * 4)
  }
  const compositor = new Compositor({ on() {}, connect: () => ({ call, close() {} }) } as unknown as Drivers, panel)
  const refuse = (error: unknown) => {
    throw error
  }
  const layer = compositor.addLayer(1, 5000, refuse, owner)
  compositor.show([1])

  let lastId = 0
  const set = (id: number, props: NodeProps) =>
    layer.change(Object.entries(props).map(([name, value]): SceneChange => ({ op: 'set', id, name, value })))
  function add(type: NodeType, props: NodeProps, parent = 0, text?: string) {
    const id = ++lastId
    layer.change([
      { op: 'create', id, type },
      { op: 'insert', id, parent, before: null },
    ])
    set(id, props)
    if (text) layer.change([{ op: 'content', id: add('string', {}, id), text }])
    return id
  }
  const pixel = (x: number, y: number) =>
    plane.toString('hex', (y * panel.width + x) * 4, (y * panel.width + x + 1) * 4)
  return { compositor, drivers, layer, plane, add, set, pixel }
}
