import t from 'tap'
import { DEFAULT_SHARING } from '../../../runtime/protocol/resources.ts'
import { Air, audio, multiplex, service, video } from '../harness/air.ts'
import { FakeTv } from '../harness/fake-tv.ts'

const numbered = (id: number) => service(id, `C${id}`, { number: `${id}` })
const watching = (tuners: number, prediction = DEFAULT_SHARING.priorities.prediction) =>
  FakeTv.watching({
    tuners,
    sharing: { ...DEFAULT_SHARING, priorities: { ...DEFAULT_SHARING.priorities, prediction } },
    air: new Air({
      474: multiplex(1, [1, 2, 3].map(numbered)),
      490: multiplex(2, [numbered(4)]),
      506: multiplex(3, [numbered(5)]),
      522: multiplex(4, [numbered(6)]),
    }),
  })

/** The numbers of the channels held ready, which their PCR PIDs give away. */
const ready = (tv: FakeTv) => [...tv.decoder.standbys.values()].map(({ pids: [pcrPid = 0] }) => pcrPid / 100).sort()

async function visit(tv: FakeTv, ...numbers: number[]) {
  for (const number of numbers) {
    await tv.tune(`C${number}`)
    await tv.time.pass(1000)
  }
  return ready(tv)
}

await t.test('neighbours on the same multiplex need no spare tuner', async (t) => {
  const tv = await watching(1)
  t.same(await visit(tv, 2), [1, 3])
  t.same(await visit(tv, 3), [2])
  t.same(await visit(tv, 4), [])
  t.equal(tv.session?.unavailable, null)
})

await t.test('one spare tuner waits in the direction of the last step, and is not tuned again', async (t) => {
  const tv = await watching(2)
  t.same(await visit(tv, 3, 4), [5])
  const tunes = tv.callsTo('tuner.tune').length
  t.same(await visit(tv, 5), [6])
  const tunedSince = tv.callsTo('tuner.tune').slice(tunes)
  t.same(
    tunedSince.map(({ frequencyHz }) => frequencyHz),
    [522e6],
  )
  t.same(await visit(tv, 4), [3])
  t.same(await visit(tv, 6), [5], 'a jump keeps the direction')
})

await t.test('further tuners wait on the other neighbour and the previous channel', async (t) => {
  t.same(await visit(await watching(4), 2, 5), [2, 4, 6])
})

await t.test('a priority of 0 holds nothing ready', async (t) => {
  t.same(await visit(await watching(2, 0), 3), [])
})

await t.test('a channel held ready follows its programme map, and outlasts the drivers', async (t) => {
  const tv = await watching(2)
  await visit(tv, 3, 4)
  const tracks = [video(510), audio(511), audio(512)]
  tv.air.transmit(506, multiplex(3, [service(5, 'C5', { number: '5', tracks })]))
  await tv.time.pass(1000)
  const pids = () => [...tv.decoder.standbys.values()].map(({ pids }) => pids)
  t.same(pids(), [[500, 510, 511, 512]])
  tv.restartDrivers()
  await tv.time.pass(1000)
  t.same(pids(), [[500, 510, 511, 512]])
})

await t.test('nothing is held during a scan, or without a picture', async (t) => {
  const tv = await watching(2)
  await visit(tv, 2)
  await tv.scan({ forMs: 300 })
  t.same(ready(tv), [])
  await tv.time.pass(120_000)
  t.same(ready(tv), [1, 3])
  await tv.viewer.call('sessions.stop', { session: 0 })
  await tv.time.pass(1000)
  t.same(ready(tv), [])
})

await t.test('the guide is still collected from every multiplex, and the spare tuner comes back', async (t) => {
  const tv = await watching(2)
  await visit(tv, 3, 4)
  const visited = new Set<number>()
  let isReadyAgain = false
  for (let minute = 0; minute < 40; minute++) {
    await tv.time.pass(60_000)
    for (const megahertz of tv.tuners.frequencies) visited.add(megahertz)
    isReadyAgain ||= visited.size === 4 && ready(tv).includes(5)
  }
  t.same([...visited].sort(), [474, 490, 506, 522])
  t.ok(isReadyAgain)
})
