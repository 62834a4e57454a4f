// A TV that shows a channel and can be cast to, and a web server with something to cast.

import type { Test } from 'tap'
import { startTv } from '../../../runtime/bench/index.ts'
import { pixels, untilPictureMoves } from '../../fixtures/screen.ts'
import { until } from '../../fixtures/until.ts'
import { startSite } from '../../host/media/site.ts'
import { connectSender } from './castv2.ts'

const COLOURS = { red: [255, 0, 0], green: [0, 128, 0], blue: [0, 0, 255], yellow: [255, 255, 0] }
const ENCODING = '-c:v libx264 -preset ultrafast -g 25 -c:a aac'

/** `film.mp4` is red for a minute and blue for six seconds. `green.mp4` lasts a minute. `photo.png` is yellow. */
export async function startRoom(t: Test) {
  const site = await startSite()
  t.teardown(() => site.stop())
  const inputs = (picture: string, seconds: number) => `-f lavfi -i ${picture} -f lavfi -i sine=r=48000:d=${seconds}`
  site.ffmpeg(`${inputs('color=red:320x180:25:66,drawbox=c=blue:t=fill:enable=gte(t\\,60)', 66)} ${ENCODING} film.mp4`)
  site.ffmpeg(`${inputs('color=green:320x180:25:60', 60)} ${ENCODING} green.mp4`)
  site.ffmpeg('-i film.mp4 -vn -c copy song.m4a')
  site.ffmpeg('-f lavfi -i color=yellow:640x360 -frames:v 1 photo.png')
  const tv = await startTv({ cast: true })
  t.teardown(() => tv.stop())
  await tv.tune((await tv.scan())[0].number)

  async function colourAt(x: number, y: number) {
    const rgba = await pixels(tv, [x, y, 1, 1])
    return Object.entries(COLOURS).find(([, rgb]) => rgb.every((value, at) => Math.abs(rgba[at] - value) < 40))?.[0]
  }
  return {
    tv,
    site,
    untilColour: (colour: keyof typeof COLOURS, x = 640, y = 200) =>
      until(`the picture is ${colour}`, async () => (await colourAt(x, y)) === colour),
    /** All that is cast here is a still colour, so a moving picture is the broadcast. */
    async untilLiveTv() {
      await until('a channel is tuned', async () => (await tv.call('sessions.list', {}))[0].channel)
      await tv.call('sessions.awaitPicture', { session: 0 })
      await untilPictureMoves(tv)
    },
    async connect(test: Test) {
      const sender = await connectSender(tv)
      test.teardown(sender.vanish)
      return sender
    },
  }
}
