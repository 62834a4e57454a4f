import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { isRunning } from '../fixtures/cli.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { untilPictureMoves, untilShown } from '../fixtures/screen.ts'
import { until } from '../fixtures/until.ts'

const dataDir = scratchFolder()
let tv = await startTv({ dataDir })
t.teardown(() => tv.stop())
const channels = await tv.scan()
const [first, second, third] = channels

const shownAfter = async (...keys: string[]) => {
  for (const key of keys) await tv.remote.press(key)
  return tv.screen.text()
}

await t.test('channel up and down step through the list, and wrap round', async (t) => {
  await tv.tune(first.number)
  t.ok((await shownAfter('ChannelUp')).includes(second.name))
  t.ok((await shownAfter('ChannelDown', 'ChannelDown')).includes(channels.at(-1).name))
  t.ok((await shownAfter('MediaLast')).includes(first.name))
})

await t.test('keys pressed faster than the TV tunes all count', async (t) => {
  await Promise.all([tv.remote.press('ChannelUp'), tv.remote.press('ChannelUp')])
  await t.resolves(untilShown(tv, third.name))
})

await t.test('a tap is one step, though its release is sent before its press was handled', async (t) => {
  await Promise.all([tv.remote.down('ChannelDown'), tv.remote.up('ChannelDown')])
  t.ok((await tv.screen.text()).includes(second.name))
})

await t.test('a typed number tunes, and one that is no channel says so', async (t) => {
  await shownAfter(...first.number)
  await t.resolves(untilShown(tv, first.name))
  await shownAfter('9', '9')
  await t.resolves(untilShown(tv, 'No such channel'))
})

await t.test('the volume keys change the volume, and mute is shown', async (t) => {
  t.ok((await shownAfter('AudioVolumeUp')).includes('65'))
  t.ok((await shownAfter('AudioVolumeMute')).includes('Muted'))
  t.notOk((await shownAfter('AudioVolumeMute')).includes('Muted'))
})

await t.test('a radio channel says that it has sound only', async (t) => {
  await tv.tune(channels.find(({ type }) => type === 'radio').number)
  await t.resolves(untilShown(tv, 'Audio only'))
  await t.rejects(tv.tune('999'), /no channel 999/)
})

await t.test('killed drivers are replaced, and the picture comes back', async (t) => {
  await tv.tune(second.number)
  const killed = tv.pids.drivers
  process.kill(killed, 'SIGKILL')
  await until('there are new drivers', () => tv.pids.drivers !== killed)
  await t.resolves(untilPictureMoves(tv))
})

await t.test('a second TV cannot use the same data folder', async (t) => {
  await t.rejects(startTv({ dataDir }), /data folder .* is in use/)
})

await t.test('a killed host leaves no drivers, and the next start resumes channel and volume', async (t) => {
  const { runtime, drivers } = tv.pids
  process.kill(runtime, 'SIGKILL')
  await until('both have ended', () => !isRunning(drivers) && !isRunning(runtime))
  await t.rejects(tv.screen.text(), /has stopped/)

  tv = await startTv({ dataDir })
  await t.resolves(untilShown(tv, second.name))
  t.ok((await shownAfter('AudioVolumeUp')).includes('70'))
  t.same(await tv.scan(), channels, 'a rescan keeps every id and number')
})
