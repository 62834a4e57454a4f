// Parental control and conditional access, as apps and the viewer meet them.

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { demoClip } from '../../runtime/bench/demo/clips.ts'
import { MULTIPLEXES } from '../../runtime/bench/demo/line-up.ts'
import { multiplex } from '../../runtime/bench/generator/index.ts'
import { startTv } from '../../runtime/bench/index.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { untilShown } from '../fixtures/screen.ts'
import { until } from '../fixtures/until.ts'

const TEST_CA_SYSTEM = String(0xff59)

const streams = [{ clip: demoClip(MULTIPLEXES[0].channels[0].video) }]
const services = [
  { serviceId: 1, number: 1, name: 'First', streams },
  { serviceId: 2, number: 2, name: 'Second', streams },
  { serviceId: 3, number: 3, name: 'Paid', streams, scrambling: {} },
]
const capture = join(scratchFolder(), 'pay.ts')
writeFileSync(capture, multiplex({ services, durationMs: 3840 }))

const tv = await startTv({ captures: [capture] })
t.teardown(() => tv.stop())
const [first, second] = await tv.scan()

async function press(...keys: string[]) {
  for (const key of keys) await tv.remote.press(key)
}

/** Gives what the body returns. */
async function run(body: string, grant?: string) {
  const { output, error } = await tv.exec(
    `import * as system from 'yagi:system'
    import * as ui from 'yagi:ui'
    const { tv } = navigator
    const channels = async () => (await tv.getSources())[0].getChannels()
    console.log(JSON.stringify((await (async () => { ${body} })()) ?? null))
    close()`,
    { grant },
  )
  if (error) throw new Error(error)
  return JSON.parse(output.join(''))
}

const untilGone = (text: string) => until(`"${text}" has gone`, async () => !(await tv.screen.text()).includes(text))

await t.test('parental attributes are true, and their events come, before the promise resolves', async (t) => {
  await tv.tune(second.number)
  const seen = await run(`
    const seen = [tv.isParentalControlled]
    const [channel] = await channels()
    tv.onparentalcontrolchanged = () => seen.push('control ' + tv.isParentalControlled)
    channel.onparentallockchanged = () => seen.push('lock ' + channel.isParentalLocked)
    await tv.setParentalControlPin('', '1234')
    await tv.setParentalControl('0000', true).catch(({ name }) => seen.push(name))
    await tv.setParentalControl('1234', true)
    seen.push(tv.isParentalControlled)
    await channel.setParentalLock('1234', true)
    return [...seen, channel.isParentalLocked]`)
  t.strictSame(seen, [false, 'InvalidAccessError', 'control true', true, 'lock true', true])
})

await t.test('they are true from the first line of the next app, if it has the permission', async (t) => {
  t.strictSame(await run('return [tv.isParentalControlled, (await channels())[0].isParentalLocked]', 'tv'), [
    true,
    true,
  ])
  t.equal(await run('return tv.isParentalControlled', 'none'), false)
})

await t.test('a locked channel says so, and the PIN, masked, unblocks it until the viewer leaves', async (t) => {
  await press('ChannelDown')
  await untilShown(tv, 'Locked channel')
  await press('Enter', '9', '8', '7', 'ArrowLeft')
  t.strictSame(
    (await tv.screen.text()).filter((text) => text.length === 1),
    ['•', '•'],
  )
  await press('7', '6')
  await untilShown(tv, 'Wrong PIN')
  await press(...'1234')
  await untilGone('Enter the PIN')
  await untilGone('Locked channel')
  await press('ChannelUp', 'ChannelDown')
  t.ok((await untilShown(tv, 'Locked channel')).includes(first.name))
})

await t.test('changing channel puts the PIN entry away', async (t) => {
  await press('Enter', '1', 'ChannelUp')
  t.notOk((await untilShown(tv, second.name)).includes('Enter the PIN'))
})

await t.test('a limit set through yagi:system blocks a programme, and the screen says why', async (t) => {
  const limits = await run(`
    await system.setRatingLimits('1234', { blocksUnrated: true })
    return (await system.getParentalSettings()).limits`)
  t.strictSame(limits, { blocksUnrated: true })
  await untilShown(tv, 'It has no rating. Press OK to enter the PIN.')
  await run(`await system.unblock('1234', await system.getMainTuner())`)
  await untilGone('Blocked programme')
  await run(`await tv.setParentalControl('1234', false)`)
})

await t.test('with the slot empty, a pay channel and the blue key say so', async (t) => {
  await press('3')
  await untilShown(tv, 'It needs a module for its conditional access system.')
  await press('ColorF3Blue')
  await untilShown(tv, 'No module is inserted')
  t.strictSame(await run('return (await tv.getCICards()).map(({ state }) => state)'), ['removed'])
})

await t.test('a module is announced, and the picture waits for its entitlement', async (t) => {
  await tv.cam.insert({ name: 'Acme', entitlements: [] })
  await untilShown(tv, 'Acme is ready')
  await untilShown(tv, 'No entitlement')
  await tv.cam.set({ entitlements: 'all' })
  await t.resolves(untilGone('No entitlement'))
  await until('the picture is back', () => run('return !(await system.getMainTuner()).unavailableReason'))
})

await t.test("the remote works the module's menu, list and enquiry", async (t) => {
  const after = async (keys: string[], text: string) => {
    await press(...keys)
    return untilShown(tv, text)
  }
  await after(['ContextMenu'], 'Main menu')
  await after(['Enter'], 'Region: GB')
  await after(['GoBack'], 'Main menu')
  await after(['ArrowUp', 'Enter'], "Enter the module's PIN")
  t.notOk((await after([...'12345'], '•')).includes('1'))
  await after(['Enter'], 'PIN accepted')
  await after(['Enter'], 'Main menu')
  await press('GoBack')
  await untilGone('Main menu')
})

await t.test('an app sees the card that has the channel, and hears of it being pulled out', async (t) => {
  const result = run(`
    const [[card], tuner] = await Promise.all([tv.getCICards(), system.getMainTuner()])
    const channel = tuner.currentChannel
    const look = () => [card.state, card.isInUse, card.casSystemId, channel.isFree, channel.casSystemId, channel.caCardInUse]
    const before = look()
    ui.render(ui.createElement(ui.Text, {}, 'Listening'))
    const [changed, scrambling] = await Promise.all([
      new Promise((resolve) => (tv.oncicardchanged = (event) => event.state === 'removed' && resolve(event))),
      new Promise((resolve) => (tuner.onscramblingchanged = resolve)),
    ])
    return [before, look(), changed.card === card && card instanceof TVCICard, scrambling.state]`)
  await untilShown(tv, 'Listening')
  await tv.cam.remove()
  t.strictSame(await result, [
    ['connected', true, TEST_CA_SYSTEM, false, TEST_CA_SYSTEM, 0],
    ['removed', false, '', false, TEST_CA_SYSTEM, null],
    true,
    'no-module',
  ])
  await untilShown(tv, 'Module removed')
})

await t.test('after too many wrong PINs the screen says how long to wait', async (t) => {
  await run(`await tv.setParentalControl('1234', true)`)
  await press('1')
  await untilShown(tv, 'Locked channel')
  await press('Enter')
  const refusal = await until('guesses are slowed', async () => {
    await press(...'0000')
    await untilGone('Checking…')
    return (await tv.screen.text()).find((text) => text.startsWith('Too many'))
  })
  t.match(refusal, /\d+ seconds/)
})
