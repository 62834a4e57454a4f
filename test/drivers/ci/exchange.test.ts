import { execFileSync, spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { startSimulator } from '../../../runtime/bench/simulator.ts'
import { scratchFolder } from '../../fixtures/scratch.ts'
import { until } from '../../fixtures/until.ts'

const PAY_SERVICE_ID = 303
const needsTshark = { skip: !!spawnSync('tshark', ['--version']).error && 'tshark is not installed' }

await t.test('Wireshark finds nothing malformed in what a TV and its module say', needsTshark, async (t) => {
  const log = join(scratchFolder(), 'ci.pcap')
  const { tv, stop } = await startSimulator({ cam: { log, bufferBytes: 32 }, isThrowAway: true, log: t.comment })
  t.teardown(stop)
  const logged = (tag: string) => until(`the log has ${tag}`, () => readFileSync(log).includes(tag, 0, 'hex'))
  // An answer is refused until the last fragment of its question has reached the core.
  const answer = (choice: { item?: number; text?: string }) =>
    until('the answer is taken', () =>
      tv.api.call('ci.answer', { slot: 0, ...choice }).then(
        () => true,
        () => false,
      ),
    )

  await tv.api.call('setup.await', {})
  const channels = await tv.api.call('channels.list', {})
  const pay = channels.find(({ serviceId }) => serviceId === PAY_SERVICE_ID)
  const session = await tv.api.call('sessions.tune', { channel: pay?.id ?? '' })
  await tv.api.call('sessions.awaitPicture', { session: session.id })
  await logged('9f8033')
  await tv.api.call('ci.openMenu', { slot: 0 })
  await answer({ item: 2 })
  await logged('9f8807')
  await answer({ text: '1234' })
  await logged('9f880c')
  await tv.drivers.call('cam.log', { slot: 0 })

  const fields = ['_ws.col.Info', '_ws.malformed', '_ws.expert.severity'].flatMap((field) => ['-e', field])
  const frames = execFileSync('tshark', ['-n', '-r', log, '-T', 'fields', ...fields], {
    encoding: 'utf8',
    stdio: 'pipe',
  })
  const [warning, error] = [0x600000, 0x800000]
  t.same(
    frames.split('\n').filter((frame) => new RegExp(`malformed|${warning}|${error}`, 'i').test(frame)),
    [],
  )
  const objects = [
    'Message fragment',
    'Profile information',
    'Module name Yagi',
    'CA info',
    'Date-Time:',
    'CA PMT,',
    'CA PMT reply',
    'Menu last',
    'Enquiry',
    'Answer',
    'List last',
  ]
  t.same(
    objects.filter((name) => !frames.includes(name)),
    [],
  )
})
