import t, { type Test } from 'tap'
import { createMultiplex, startTv, type TvOptions } from '../../../runtime/bench/index.ts'
import { until } from '../../fixtures/until.ts'

const HOUR_MS = 3_600_000
const programmes = ['The Final', 'Highlights'].map((title) => ({ title, durationMs: HOUR_MS }))

async function watchSport(t: Test, options: TvOptions = {}) {
  const multiplex = createMultiplex({
    services: [
      { number: 1, name: 'Sport', programmes },
      { number: 2, name: 'News' },
    ],
  })
  const tv = await startTv({ ...options, multiplexes: [multiplex] })
  t.teardown(() => tv.stop())
  const [sport] = await tv.scan()
  await tv.tune(1)
  const nowNext = () => tv.call('programs.nowNext', { channel: sport!.id })
  await until('now and next are known', async () => (await nowNext()).next)
  const tracks = async () => JSON.stringify(await tv.call('sessions.list', {}))
  return { multiplex, tv, nowNext, tracks }
}

await t.test('a new PMT is followed, and outlasts the drivers', async (t) => {
  const { multiplex, tv, tracks } = await watchSport(t)
  await multiplex.change(1, { video: 'mpeg2', audio: [{ codec: 'ac3', language: 'fra' }] })
  await until('the new track is known', async () => (await tracks()).includes('fra'))
  await t.resolves(Promise.all([tv.waitFor.movingPicture(), tv.waitFor.sound()]))
  const { drivers } = tv.pids
  process.kill(drivers, 'SIGKILL')
  await until('there are new drivers', () => tv.pids.drivers !== drivers)
  await tv.waitFor.movingPicture()
  t.match(await tracks(), 'fra')
  await multiplex.change(1, { audio: [] })
  await t.resolves(tv.waitFor.silence())
})

await t.test('a change of one service does not disturb another', async (t) => {
  const { multiplex, tv } = await watchSport(t)
  const { tag } = await tv.callDrivers('decoder.status', { decoder: 0 })
  await multiplex.change(2, { video: 'hevc', isScrambled: true })
  await tv.waitFor.movingPicture()
  t.match(await tv.callDrivers('decoder.status', { decoder: 0 }), { tag, video: 'playing', audio: 'playing' })
})

await t.test('an overrun moves the guide, and a rating blocks the picture', async (t) => {
  const { multiplex, tv, nowNext } = await watchSport(t)
  const startMs = (await nowNext()).next?.startMs ?? NaN
  await multiplex.overrun(1, 'The Final', 600_000)
  await t.resolves(until('the next is put off', async () => (await nowNext()).next?.startMs === startMs + 600_000))

  await tv.call('parental.setPin', { pin: '', newPin: '2580' })
  await tv.call('parental.setLimits', { pin: '2580', limits: { maxAge: 12 } })
  await tv.call('parental.setControlled', { pin: '2580', isControlled: true })
  await tv.waitFor.movingPicture()
  await multiplex.rate(1, 'The Final', 15)
  await t.resolves(Promise.all([tv.waitFor.text(/rated.*15/), tv.waitFor.blackPicture(), tv.waitFor.silence()]))
  await multiplex.rate(1, 'The Final', null)
  await t.resolves(tv.waitFor.movingPicture())
})

await t.test('scrambling stops the picture until a module is put in', async (t) => {
  const { multiplex, tv } = await watchSport(t)
  await multiplex.change(1, { isScrambled: true })
  await t.resolves(Promise.all([tv.waitFor.text('Scrambled channel'), tv.waitFor.silence()]))
  await tv.cam.insert()
  await t.resolves(Promise.all([tv.waitFor.noText('Scrambled channel'), tv.waitFor.movingPicture()]))
})

await t.test('an alert is shown, replaced, and ends at its time', async (t) => {
  const { multiplex, tv } = await watchSport(t)
  await multiplex.alert({ title: 'Flood', text: 'Move to high ground.' })
  await tv.waitFor.text('Move to high ground.')
  await multiplex.alert({ title: 'All clear', text: 'Go home.', durationMs: 120_000 })
  await tv.waitFor.text('Go home.')
  await tv.clock.skip(60_000)
  t.ok((await tv.screen.text()).includes('Go home.'))
  await tv.clock.skip(60_000)
  await t.resolves(tv.waitFor.noText('Go home.'))
})

await t.test('a multiplex joins the demo on the air of a running TV', async (t) => {
  const tv = await startTv()
  t.teardown(() => tv.stop())
  const multiplex = createMultiplex({ services: [{ number: 50, name: 'Pop-up', programmes }] })
  await tv.air.add(multiplex)
  await t.rejects(tv.air.add(multiplex), /already/)
  await tv.tune(50)
  await t.resolves(tv.waitFor.text('The Final'))
  await t.resolves(tv.tune(1))
})

await t.test('six TVs run side by side on one multiplex, each with its own channel and time', async (t) => {
  const numbers = [1, 2, 3, 4, 5, 6]
  const multiplex = createMultiplex({
    services: numbers.map((number) => ({ number, name: `Radio ${number}`, video: null })),
  })
  const tvs = await Promise.all(numbers.map(() => startTv({ multiplexes: [multiplex] })))
  t.teardown(() => Promise.all(tvs.map((tv) => tv.stop())))
  t.equal(new Set(tvs.map(({ ports }) => ports.page)).size, 6)
  const hoursAhead = await Promise.all(
    tvs.map(async (tv, index) => {
      await tv.tune(index + 1)
      await tv.waitFor.text(`Radio ${index + 1}`)
      await tv.clock.skip(index * HOUR_MS)
      const { output } = await tv.exec('console.log(Date.now()); close()')
      return Math.abs(Math.round((Number(output[0]) - Date.now()) / HOUR_MS))
    }),
  )
  t.same(hoursAhead, [0, 1, 2, 3, 4, 5])
  await tvs[0]?.stop()
  await multiplex.alert({ title: 'Storm', text: 'Stay in.' })
  await t.resolves(Promise.all(tvs.slice(1).map((tv) => tv.waitFor.text('Stay in.'))))
})
