import { demand, same, shown, type Rules } from '../rule.ts'
import type { Trial } from '../trial.ts'
import { draw, look, play, seesPicture } from '../viewing.ts'

const plane = 0
const PIXEL = { x: 8, y: 8, width: 1, height: 1 }

/** Leaves a still on the screen. */
async function show(trial: Trial): Promise<void> {
  trial.needs('capture')
  trial.callAtEnd('plane.set', { plane, x: 0, y: 0, ...trial.hardware.display, blank: false })
  await play(trial)
  await trial.call('decoder.pause', { decoder: 0 })
  await seesPicture(trial)
}

export const DISPLAY: Rules = {
  async 'what is drawn shows at ui.commit, and not before'(trial) {
    await draw(trial, PIXEL, Buffer.of(250, 120, 10, 255))
    same('the pixel before', (await look(trial)).colour(PIXEL.x, PIXEL.y), [0, 0, 0])
    await trial.call('ui.commit', {})
    const screen = await look(trial)
    same('the pixel after', screen.colour(PIXEL.x, PIXEL.y), [250, 120, 10])
    same('what is lit', screen.lit(), PIXEL)
  },

  async 'a drawing of the wrong length, or off the screen, is invalid'(trial) {
    const rgba = Buffer.alloc(4)
    await trial.refuses('ui.draw', { ...PIXEL, rgba: rgba.subarray(1) }, 'invalidArgument')
    await trial.refuses('ui.draw', { ...PIXEL, x: trial.hardware.display.width, rgba }, 'invalidArgument')
  },

  async 'the UI is premultiplied, and blended over the picture'(trial) {
    await show(trial)
    const { width, height } = trial.hardware.display
    const [x, y, tint] = [width >> 1, height >> 1, [0, 0, 128]]
    await draw(trial, { ...PIXEL, x, y }, Buffer.of(...tint, 128))
    const under = (await look(trial)).colour(x, y)
    await trial.call('ui.commit', {})
    const found = (await look(trial)).colour(x, y)
    const wanted = under.map((level, index) => (level >> 1) + (tint[index] ?? 0))
    const isNear = found.every((level, index) => Math.abs(level - (wanted[index] ?? 0)) < 8)
    demand(isNear, `the pixel: wanted about ${shown(wanted)}, found ${shown(found)}`)
  },

  async 'a plane is placed and scaled, and the picture keeps its shape in it'(trial) {
    await show(trial)
    await trial.call('plane.set', { plane, x: 20, y: 10, width: 64, height: 56 })
    same('what is lit', (await look(trial)).lit(), { x: 20, y: 20, width: 64, height: 36 })
  },

  async 'blanking hides the picture until it is lifted'(trial) {
    await show(trial)
    await trial.call('plane.set', { plane, blank: true })
    same('what is lit', (await look(trial)).lit(), undefined)
    await trial.call('plane.set', { plane, blank: false })
    await seesPicture(trial)
  },

  async 'the monitor sends the screen as JPEG'(trial) {
    trial.needs('monitor')
    const pictures = trial.gather('monitor.picture')
    await trial.call('monitor.start', {})
    await play(trial)
    const { jpeg } = await trial.until('monitor.picture comes', () => pictures[0])
    same('the first bytes', [...jpeg.subarray(0, 2)], [0xff, 0xd8])
  },
}
