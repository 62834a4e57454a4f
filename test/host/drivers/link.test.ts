import t from 'tap'
import { startRig } from '../../drivers/rig.ts'

const { daemon, link, call } = await startRig(t)
await link.hardware
const draw = (bytes: number) => call('ui.draw', { x: 0, y: 0, width: 1, height: 1, rgba: Buffer.alloc(bytes) })

await t.test('an argument that is undefined counts as absent', async (t) => {
  t.has(await call('decoder.start', { decoder: 0, tag: undefined, audio: undefined }), { tag: 0, audio: 'none' })
})

await t.test('a call over the frame limit is refused before it costs the connection', async (t) => {
  await t.rejects(draw(1 << 20), { name: 'RangeError' })
  t.equal(await draw(4), null)
})

await t.test('a call times out, and its late reply is not taken for the next', async (t) => {
  process.kill(daemon.pid, 'SIGSTOP')
  await t.rejects(call('tuner.status', { tuner: 0 }, 20), {
    name: 'TimeoutError',
    message: /tuner.status within 20 ms/,
  })
  process.kill(daemon.pid, 'SIGCONT')
  t.has(await call('tuner.status', { tuner: 1 }), { tuner: 1 })
})

await t.test('calls pile up only so far, and all fail when the daemon dies', async (t) => {
  process.kill(daemon.pid, 'SIGSTOP')
  const failures = Array.from({ length: 80 }, () => draw(1_000_000).catch((error: Error) => error.name))
  t.equal(await failures.at(-1), 'QuotaExceededError')
  daemon.kill()
  t.equal(await failures[0], 'AbortError')
  await t.rejects(draw(4), { name: 'AbortError' })
})
