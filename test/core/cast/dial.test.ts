import t from 'tap'
import type { DialRequest } from '../../../runtime/protocol/cast-discovery.ts'
import type { CableAlert } from '../../../runtime/protocol/data.ts'
import { Air, multiplex, service } from '../harness/air.ts'
import type { HostOptions } from '../harness/fake-host.ts'
import type { FakeTv } from '../harness/fake-tv.ts'
import { castingTv, press, Sender } from './room.ts'

const ALERT: CableAlert = {
  ...{ type: 'cableAlert', isInBand: true, sequenceNumber: 1, eventId: 7, originator: 'WXR', eventCode: 'TOR' },
  ...{ remainingSeconds: 30, startGpsSeconds: 0, durationMinutes: 30, priority: 15, audioSourceId: 0 },
  ...{ nature: [], text: [], locations: [], exceptions: [], details: { sourceId: 0, major: 2, minor: 1 } },
}

async function tvWithQuiz(options?: HostOptions): Promise<FakeTv> {
  const tv = await castingTv(options)
  tv.installedApps = ['quiz']
  tv.dialNames.set('quiz', 'Quiz')
  return tv
}

const outcomes = (tv: FakeTv) => tv.callsTo('cast.answerDial').map(({ outcome }) => outcome)

async function dial(tv: FakeTv, action: DialRequest['action']): Promise<void> {
  tv.tell('cast.dialed', { request: 1, action, name: 'Quiz', address: '192.0.2.1', origin: null, payload: '' })
  await tv.time.pass(1000)
}

await t.test('a launch by DIAL wakes the TV, and ends a cast', async (t) => {
  const tv = await tvWithQuiz()
  await press(tv, 'Power')
  await dial(tv, 'status')
  t.same(tv.shownApps, [])
  await dial(tv, 'launch')
  t.same(tv.shownApps, [tv.apps.get('quiz')!.id])
  const phone = new Sender(tv)
  await phone.cast()
  await dial(tv, 'status')
  await dial(tv, 'launch')
  t.same([outcomes(tv), phone.status?.applications], [['stopped', 'running', 'stopped', 'running'], []])
})

await t.test('a block on unrated programmes blocks a launch by DIAL', async (t) => {
  const tv = await tvWithQuiz()
  await tv.viewer.call('parental.setControlled', { pin: '', isControlled: true })
  await tv.viewer.call('parental.setLimits', { pin: '', limits: { blocksUnrated: true } })
  await dial(tv, 'launch')
  t.same([outcomes(tv), tv.apps.has('quiz')], [['unavailable'], false])
})

await t.test('an alert stops a launch by DIAL, even one that was already waiting for approval', async (t) => {
  const air = new Air({ 57: multiplex(1, [service(1, 'One', { number: '2.1' })], { standard: 'atsc' }) })
  const tv = await tvWithQuiz({ air, deliverySystems: ['atsc'], country: 'US' })
  await tv.viewer.call('cast.setSettings', { guests: 'approval' })
  await dial(tv, 'launch')
  t.same(outcomes(tv), [])
  tv.tell('parser.alert', { alert: ALERT })
  await tv.time.pass(1000)
  const { guest } = (await tv.viewer.call('cast.waitingGuest', {}))!
  await tv.viewer.call('cast.answerGuest', { guest, isAllowed: true })
  await dial(tv, 'launch')
  t.same([outcomes(tv), tv.apps.has('quiz')], [['unavailable', 'unavailable'], false])
})
