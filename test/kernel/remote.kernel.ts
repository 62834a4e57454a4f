import t from 'tap'
import { DAEMON_PATH } from '../../runtime/host/paths.ts'
import { until } from '../fixtures/until.ts'
import { bootGuest } from './guest.ts'
import { plugRemote, startGuestDaemon } from './remote/rig.ts'

t.setTimeout(600_000)
const guest = await bootGuest({ modules: ['evdev', 'uinput'] })
const daemon = await startGuestDaemon(guest, 7401, '--evdev=auto')
t.teardown(() => daemon.stop().finally(() => guest.stop()))
const heard: string[] = []
daemon.link.on('input.key', ({ code, isDown }) => heard.push(`${code} ${Number(isDown)}`))
const hearUpTo = (last: string) => until(`${last} is heard`, () => heard.includes(last) && heard.splice(0))
let remote = await plugRemote(guest, daemon.pid)

await t.test("a remote that is plugged in later is heard, without the kernel's repeats", async (t) => {
  await remote.send('402 1', '402 2', '402 2', '402 0')
  t.same(await hearUpTo('402 0'), ['402 1', '402 0'])
})

await t.test('after the kernel has dropped events, the keys are as the device has them', async (t) => {
  await remote.send('103 1')
  await hearUpTo('103 1')
  await guest.output(`kill -STOP ${daemon.pid}`)
  await remote.send('103 0', '108 1', ...Array<string>(500).fill('2 1 2 0'))
  await guest.output(`sleep 1; kill -CONT ${daemon.pid}`)
  const changes = await hearUpTo('108 1')
  t.ok(changes.includes('103 0'), 'the lost release is made up for')
  t.ok(changes.length < 1000, 'events were really dropped')
})

await t.test('a remote that is pulled out lets go of its keys, and works when it is back', async (t) => {
  await remote.unplug()
  t.ok(await hearUpTo('108 0'))
  remote = await plugRemote(guest, daemon.pid)
  await remote.send('352 1', '352 0')
  t.same(await hearUpTo('352 0'), ['352 1', '352 0'])
})

await t.test('a device that is busy or forbidden is named, with the remedy', async (t) => {
  const check = `${DAEMON_PATH} --check-devices --evdev=${remote.path}`
  const holder = await startGuestDaemon(guest, 7402, `--evdev=${remote.path}`)
  t.match(await guest.run(check), { code: 1, stderr: `${remote.path} is busy: stop the program` })
  await holder.stop()
  t.match(await guest.run(check), { code: 0, stderr: /^$/ })
  t.match(await guest.run(`setpriv --reuid=65534 --regid=65534 --clear-groups ${check}`), {
    code: 1,
    stderr: `${remote.path} is forbidden: add this user to the group input`,
  })
})
