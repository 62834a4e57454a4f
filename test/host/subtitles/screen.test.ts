import t from 'tap'
import type { Drivers } from '../../../runtime/host/drivers/supervisor.ts'
import { Compositor } from '../../../runtime/host/painter/compositor.ts'
import type { Rectangle } from '../../../runtime/protocol/drivers.ts'
import { dvb, shown } from './payloads.ts'

const PANEL = { width: 1280, height: 720 }
const RED = 0xff0000ff
const BLUE = 0xffff0000

/** A compositor whose drivers keep the plane in an array. */
function screen() {
  const plane = new Uint32Array(PANEL.width * PANEL.height)
  const draw = ({ x, y, width, height, rgba }: Rectangle & { rgba: Uint8Array }) => {
    const pixels = new Uint32Array(new Uint8Array(rgba).buffer)
    for (let row = 0; row < height; row++)
      plane.set(pixels.subarray(row * width, (row + 1) * width), (y + row) * PANEL.width + x)
  }
  const call = async (name: string, strip: Parameters<typeof draw>[0]) => name === 'ui.draw' && draw(strip)
  const compositor = new Compositor({ on: () => {}, connect: () => ({ call }) } as unknown as Drivers, PANEL)
  /** The corners of the pixels of a colour. */
  const extentOf = async (colour: number) => {
    await compositor.settled()
    const places = [plane.indexOf(colour), plane.lastIndexOf(colour)].filter((at) => at >= 0)
    return places.flatMap((at) => [at % PANEL.width, Math.floor(at / PANEL.width)])
  }
  return { compositor, extentOf }
}

/** Red, over the bottom right quarter of a canvas whose size is not declared. */
const [quarter] = shown('dvb_subtitle', 'dvb', [
  dvb.set(dvb.segment(0x10, 9, 8, 0, 0, 1, 104, 1, 32), dvb.segment(0x11, 0, 8, 1, 104, 1, 32, 0x48, 0, 0, 0x10)),
])

t.test('a canvas of 720 by 576 is scaled to the video window', async (t) => {
  const { compositor, extentOf } = screen()
  compositor.showSubtitle(quarter)
  t.same(await extentOf(RED), [640, 360, 1279, 719])
  compositor.placeSubtitles({ x: 100, y: 50, width: 320, height: 180 })
  t.same(await extentOf(RED), [260, 140, 419, 229])
})

t.test('a menu stays whole while a subtitle comes and goes under it', async (t) => {
  const { compositor, extentOf } = screen()
  const menu = { position: 'absolute', left: 600, top: 300, width: 200, height: 200, background: '#0000ff' }
  compositor
    .addLayer(1, (error) => t.error(error))
    .change([
      { op: 'create', id: 1, type: 'view' },
      ...Object.entries(menu).map(([name, value]) => ({ op: 'set' as const, id: 1, name, value })),
      { op: 'insert', id: 1, parent: 0, before: null },
    ])
  compositor.show([1])
  compositor.showSubtitle(quarter)
  t.same(
    [await extentOf(BLUE), await extentOf(RED)],
    [
      [600, 300, 799, 499],
      [800, 360, 1279, 719],
    ],
  )
  compositor.showSubtitle(undefined)
  t.same([await extentOf(BLUE), await extentOf(RED)], [[600, 300, 799, 499], []])
})
