import t from 'tap'
import { startSimulator } from '../../runtime/bench/simulator.ts'
import { until } from '../fixtures/until.ts'

t.test('"No signal" is shown for as long as the signal is gone', async (t) => {
  const { tv, stop } = await startSimulator({ isThrowAway: true, log: (text) => t.fail(text) })
  t.teardown(stop)
  const setSignal = (strength: number) =>
    tv.drivers.call('air.setSignal', { deliverySystem: 'dvb-t', frequencyHz: 474_000_000, strength, quality: 100 })
  const saysNoSignal = async () => (await tv.screenText()).includes('No signal')
  await tv.api.call('setup.await', {})
  await tv.api.call('sessions.awaitPicture', { session: 0 })

  await setSignal(5)
  await until('it says so', saysNoSignal)
  await t.rejects(tv.api.call('sessions.awaitPicture', { session: 0 }), /weak-signal/)

  await setSignal(90)
  await until('it stops saying so', async () => !(await saysNoSignal()))
  await t.resolves(tv.api.call('sessions.awaitPicture', { session: 0 }))
})
