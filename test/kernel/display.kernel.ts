import { createCanvas, loadImage } from '@napi-rs/canvas'
import t, { type Test } from 'tap'
import { colourName, encode, video } from '../drivers/viewer.ts'
import { until } from '../fixtures/until.ts'
import { refusal, startOutputs } from './display-rig.ts'
import { bootGuest } from './guest.ts'

const CLIP = encode(['color=red:s=160x90:r=25,drawbox=x=80:w=80:h=90:c=blue:t=fill'], '-q:v 2')
const guest = await bootGuest({ modules: ['bochs', 'vkms enable_overlay=1'] })
t.teardown(() => guest.stop())
await guest.run('mount -t debugfs none /sys/kernel/debug')

/** The number of the card that a driver has. */
async function cardOf(driver: string) {
  return Number(/dri\/(\d+)/.exec(await guest.output(`grep -l ^${driver} /sys/kernel/debug/dri/?/name`))?.[1])
}

const fill = (x: number, y: number, width: number, height: number, pixel: number[]) => ({
  ...{ x, y, width, height },
  rgba: Buffer.alloc(width * height * 4, Buffer.from(pixel)),
})

async function reaches<Value>(t: Test, what: string, read: () => Promise<Value>, wanted: Value) {
  let found: Value | undefined
  const isReached = async () => JSON.stringify((found = await read())) === JSON.stringify(wanted)
  await until(what, isReached).catch((error: Error) => t.comment(error.message))
  t.same(found, wanted, what)
}

async function screen() {
  const image = await loadImage(await guest.screendump())
  const context = createCanvas(image.width, image.height).getContext('2d')
  context.drawImage(image, 0, 0)
  return (x: number, y: number) => [...context.getImageData(x, y, 1, 1).data]
}

await t.test('a card with one plane shows video and UI blended, in a mode of another size', async (t) => {
  const card = await cardOf('bochs')
  const { call, play } = await startOutputs(
    t,
    guest,
    7100,
    `--kms /dev/dri/card${card} --width 320 --height 180 --hardware-decoding`,
  )
  // The mode is 1280 by 800, so the UI is four times its size, between bars of 40 rows.
  const shows = (what: string, wanted: [number, number, string][]) =>
    reaches(
      t,
      what,
      async () => {
        const pixel = await screen()
        return wanted.map(([x, y]) => [x, y, colourName(pixel(x, y))])
      },
      wanted,
    )

  await play(CLIP, { video: video() })
  await shows('with no V4L2 decoder, software decodes', [
    [0, 39, 'black'],
    [0, 40, 'red'],
    [1279, 759, 'blue'],
    [1279, 760, 'black'],
  ])

  await call('ui.draw', fill(10, 10, 40, 20, [0, 255, 0, 255]))
  await call('ui.draw', fill(10, 140, 300, 30, [0, 128, 0, 128]))
  await call('ui.commit', {})
  await shows('the UI is over the video', [
    [37, 100, 'red'],
    [42, 100, 'lime'],
    [197, 157, 'lime'],
    [202, 157, 'red'],
  ])
  const [red = 0, green = 0] = (await screen())(100, 650)
  t.ok(Math.abs(red - 127) < 5 && Math.abs(green - 128) < 5, 'half of each where it is half clear')

  await call('plane.set', { plane: 0, x: 240, y: -10, width: 128, height: 72 })
  await shows('the video moves, partly off the screen', [
    [900, 100, 'black'],
    [1000, 100, 'red'],
    [1279, 100, 'blue'],
    [1000, 20, 'black'],
  ])

  await call('decoder.stop', { decoder: 0 })
  for (const x of [60, 110, 160]) {
    await call('ui.draw', fill(x, x - 50, 10, 10, [255, 255, 0, 255]))
    await call('ui.commit', {})
    await shows('a change is seen', [[x * 4 + 20, x * 4 - 140, 'yellow']])
  }
  await shows('both buffers got every change', [
    [260, 100, 'yellow'],
    [460, 300, 'yellow'],
    [100, 100, 'lime'],
  ])
  t.match(await refusal(guest, `--kms /dev/dri/card${card}`), /card\d is busy: stop/)
})

await t.test('a card with overlays gives video and UI a plane each', async (t) => {
  const card = await cardOf('vkms')
  const plug = (state: string) => guest.output(`echo ${state} | tee /sys/class/drm/card${card}-Virtual-*/status`)
  const state = () => guest.output(`cat /sys/kernel/debug/dri/${card}/state`)
  const planes = async () =>
    [...(await state()).matchAll(/allocated by = yagi[^]*?format=(\w+)[^]*?crtc-pos=(\S+)/g)].map(
      ([, format, area]) => `${format} ${area}`,
    )
  const [BACKDROP, UI] = ['XR24 1024x768+0+0', 'AR24 1024x576+0+96']

  await plug('off')
  const { call, play, log } = await startOutputs(t, guest, 7101, `--kms /dev/dri/card${card} --width 512 --height 288`)
  t.same(await planes(), [], 'nothing while no display is there')
  await plug('detect')
  await reaches(t, 'a display plugged in later is used', planes, [BACKDROP, UI])

  await call('plane.set', { plane: 0, x: 100, y: 50, width: 160, height: 90 })
  await play(CLIP, { video: video() })
  await reaches(t, 'the video is between them', planes, [BACKDROP, 'XR24 320x180+200+196', UI])
  const buffers = async () => (await state()).match(/fb=[1-9]\d*/g) ?? []
  const [backdrop, picture, ui] = await buffers()
  const flipped = await until('the video flips', async () => {
    const now = await buffers()
    return now[1] !== picture && now
  })
  t.same([flipped[0], flipped[2]], [backdrop, ui], 'only its own plane flips')

  await call('plane.set', { plane: 0, x: -60, y: -10 })
  await reaches(t, 'it is cropped to the screen', planes, [BACKDROP, 'XR24 200x160+0+96', UI])

  await call('decoder.stop', { decoder: 0 })
  await call('power.enter', { mode: 'standby' })
  await reaches(t, 'standby switches the display off', async () => /active=1/.test(await state()), false)
  await call('power.enter', { mode: 'on' })
  await reaches(t, 'waking brings it back', planes, [BACKDROP, UI])
  t.notMatch(await log(), /warning/)
})

await t.test('a card that is not there is named', async (t) => {
  t.match(await refusal(guest, '--kms /dev/dri/card9'), /card9 is missing/)
})
