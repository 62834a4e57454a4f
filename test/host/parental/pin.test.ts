import t from 'tap'
import { PinDesk } from '../../../runtime/host/parental/pin-desk.ts'
import { Pin } from '../../../runtime/host/parental/pin.ts'
import { Store } from '../../../runtime/host/store/store.ts'
import { scratchFolder } from '../../fixtures/scratch.ts'

const open = (folder = scratchFolder()) => new Store(folder, (text) => t.fail(text))
const outcome = (work: Promise<void>) =>
  work.then(
    () => 'right',
    (error: Error) => error.name,
  )

t.test('a PIN is set, changed and removed only with the one before', async (t) => {
  const store = open()
  const pin = new Pin(store.pin)
  await t.rejects(pin.change('1234', '1234'), { name: 'InvalidAccessError' })
  await t.rejects(pin.change('', '12a4'), { name: 'TypeError' })
  await pin.change('', '1234')
  const first = store.pin.load()
  await t.rejects(pin.change('', '0000'), { name: 'InvalidAccessError' })
  await pin.change('1234', '1234')
  t.notSame(store.pin.load()?.hash, first?.hash, 'each hash has a salt of its own')
  t.same(store.loadSettings(), {})
  await pin.change('1234', '')
  t.notOk(pin.isSet)
  store.close()
})

t.test('guesses are slowed down, in parallel and across restarts', async (t) => {
  const folder = scratchFolder()
  let nowMs = 0
  let store = open(folder)
  let pin = new Pin(store.pin, () => nowMs)
  await pin.change('', '0007')
  const burst = Array.from({ length: 8 }, (_, guess) => outcome(pin.verify(`000${guess}`)))
  await Promise.resolve()
  t.equal(store.pin.load()?.failures, 1, 'a guess is counted before it is answered')
  t.same(await Promise.all(burst), [
    ...Array<string>(5).fill('InvalidAccessError'),
    ...Array<string>(3).fill('NotAllowedError'),
  ])

  nowMs += 30_000
  t.equal(await outcome(pin.verify('')), 'InvalidAccessError')
  store.close()
  store = open(folder)
  pin = new Pin(store.pin, () => nowMs)
  await t.rejects(pin.verify('0007'), { name: 'NotAllowedError', message: /60 seconds/ })
  nowMs += 60_000
  t.same(await Promise.all(['0007', '1', '0007'].map((guess) => outcome(pin.verify(guess)))), [
    'right',
    'InvalidAccessError',
    'right',
  ])
  store.close()
})

t.test('the core is given tickets, which are good once and only during their call', async (t) => {
  const store = open()
  const desk = new PinDesk(store.pin)
  function conceal(params: unknown) {
    const { call, forget } = desk.conceal({ type: 'call', id: 1, method: 'any', params })
    return { params: call.params as { pin: string; newPin: string }, forget }
  }
  const verify = async (ticket: string) => desk.services['pin.verify']({ ticket })

  const { params } = conceal({ pin: '', newPin: '1234' })
  t.not(params.newPin, '1234')
  t.same(await desk.services['pin.change']({ ticket: params.pin, newTicket: params.newPin }), { hasPin: true })
  t.strictSame(conceal({ pin: 1234, newPin: ['1234'], session: 0 }).params, { pin: null, newPin: null, session: 0 })
  t.equal(conceal(null).params, null)

  const [used, over] = [conceal({ pin: '1234' }), conceal({ pin: '1234' })]
  await t.rejects(verify(conceal({ pin: used.params.pin }).params.pin), { name: 'InvalidAccessError' })
  await t.resolves(verify(used.params.pin))
  over.forget()
  for (const ticket of [used.params.pin, over.params.pin, '1234'])
    await t.rejects(verify(ticket), { name: 'AbortError' })
  store.close()
})
