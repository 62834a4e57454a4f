// The default media receiver, worked by Debian's python3-pychromecast.

import { spawn, spawnSync } from 'node:child_process'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import t, { type Test } from 'tap'
import { untilShown } from '../../fixtures/screen.ts'
import { until } from '../../fixtures/until.ts'
import { startRoom } from './room.ts'

const PYTHON = '/usr/bin/python3'
const SENDER = fileURLToPath(new URL('sender.py', import.meta.url))
const skip = spawnSync(PYTHON, ['-c', 'import pychromecast']).status !== 0 && 'python3-pychromecast is not installed'

function startSender(t: Test, port: number) {
  const child = spawn(PYTHON, [SENDER, String(port)], { stdio: ['pipe', 'pipe', 'inherit'] })
  t.teardown(() => child.kill())
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]()
  async function run(expression: string) {
    child.stdin.write(`${expression}\n`)
    const { done, value } = await answers.next()
    if (done) throw new Error(`pychromecast failed at ${expression}`)
    return JSON.parse(value)
  }
  return { run, until: (condition: string) => until(condition, () => run(condition)), vanish: () => child.kill() }
}

t.setTimeout(5 * 60_000)

await t.test(
  'it connects, launches, loads, seeks, queues, rejoins and stops',
  { skip, timeout: 180_000 },
  async (t) => {
    const { tv, site, untilColour, untilLiveTv } = await startRoom(t)
    const [red, green] = [site.url('film.mp4'), site.url('green.mp4')]
    const first = startSender(t, tv.ports.cast)
    t.equal(await first.run('cast.is_idle'), true)
    await first.run(`media.play_media("${red}", "video/mp4", title="Tides", thumb="${site.url('photo.png')}")`)
    await first.until('media.status.player_state == "PLAYING"')
    await untilColour('red')
    t.same(
      await first.run(
        '[cast.app_id, cast.is_idle, media.title, round(media.status.duration), media.status.supports_seek]',
      ),
      ['CC1AD845', false, 'Tides', 66, true],
    )

    await first.run(`media.play_media("${green}", "video/mp4", title="Meadows", enqueue=True)`)
    await first.run('media.seek(60)')
    await first.until('media.status.current_time >= 60')
    await untilColour('blue')
    await first.until(`media.status.content_id == "${green}" and media.status.player_state == "PLAYING"`)
    await untilColour('green')
    await first.run('media.queue_prev()')
    await untilColour('red')
    await first.run('media.queue_next()')
    await untilColour('green')
    await first.run('cast.set_volume(0.25)')
    await first.until('cast.status.volume_level == 0.25')
    await first.run('media.pause()')
    await first.until('media.is_paused')
    await untilShown(tv, 'Meadows')
    first.vanish()

    const second = startSender(t, tv.ports.cast)
    await second.until('media.is_paused')
    t.same(await second.run('[media.title, media.status.content_id]'), ['Meadows', green])
    await second.run('media.play()')
    await second.until('media.is_playing')
    await second.run('media.stop()')
    await second.until('media.is_idle')
    t.equal(await second.run('media.status.idle_reason'), 'CANCELLED')
    await second.run('cast.quit_app()')
    await second.until('cast.is_idle')
    await untilLiveTv()
  },
)
