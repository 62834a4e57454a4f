import t from 'tap'
import { startTv } from '../../../runtime/bench/index.ts'
import { untilShown } from '../../fixtures/screen.ts'
import { until } from '../../fixtures/until.ts'
import { connectSender } from './castv2.ts'

const tv = await startTv()
t.teardown(() => tv.stop())
await tv.tune((await tv.scan())[0].number)

async function press(...keys: string[]) {
  for (const key of keys) await tv.remote.press(key)
}

const untilFocus = (start: string) =>
  until(`the focus is on ${start}`, async () => (await tv.screen.focus()).some((label) => label.startsWith(start)))

await t.test('the viewer switches casting on in the settings, and asks for the PIN', async (t) => {
  await tv.call('parental.setPin', { pin: '', newPin: '1234' })
  await tv.launch('settings', 'cast')
  await untilFocus('Allow casting')
  t.notOk(tv.ports.cast)
  await press('Enter')
  await untilShown(tv, 'Phones and computers on your network can play films, music and photos on this TV.')
  await press('ArrowDown', 'ArrowDown', 'Enter', 'ArrowDown', 'ArrowDown')
  await untilFocus('Ask for the PIN')
  await press('Enter')
  await until('guests need the PIN', async () => (await tv.call('cast.getSettings', {})).guests === 'pin')
  await press('GoBack')
  await press('GoBack')
  t.ok(await until('the TV listens', () => tv.ports.cast))
})

await t.test('a guest launches once the right PIN has been typed on the TV', async (t) => {
  const sender = await connectSender(tv)
  t.teardown(sender.vanish)
  const launched = sender.launch()
  await untilShown(tv, 'Let this device cast to the TV?')
  await press('ArrowRight', 'Enter')
  await untilShown(tv, 'Enter your PIN')
  await press(...'9999')
  await untilShown(tv, 'Wrong PIN')
  t.same(await sender.ask('getSessions'), [])
  await press(...'1234')
  await launched
  t.has(await sender.ask('getSessions'), [{ appId: 'CC1AD845' }])
  t.notOk((await tv.screen.text()).includes('Enter your PIN'))
})

await t.test('a device that has been forgotten is asked about again, and Back refuses it', async (t) => {
  await tv.call('cast.forgetSenders', {})
  await tv.call('preferences.set', { language: 'de', largeText: true })
  const sender = await connectSender(tv)
  t.teardown(sender.vanish)
  const refusal = t.rejects(sender.launch(), /NOT_ALLOWED/)
  await untilShown(tv, 'Darf dieses Gerät streamen?')
  await press('GoBack')
  await refusal
})
