import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { untilPictureMoves, untilShown } from '../fixtures/screen.ts'
import { until } from '../fixtures/until.ts'

const tv = await startTv({ tuners: 1 })
t.teardown(() => tv.stop())
const channels = await tv.scan()
await tv.tune(channels[0].number)

const PRELUDE = `
import { getConflict } from 'yagi:recordings'
import { getMainTuner } from 'yagi:system'
import { render, Video, createElement } from 'yagi:ui'
const { tv } = navigator
const until = async (holds) => { while (!(await holds())) await new Promise((wake) => setTimeout(wake, 20)) }
const nameOf = (promise) => promise.then(() => 'accepted', (error) => error.name)
`

async function run(body: string, grant?: string[]) {
  const source = `${PRELUDE}\nconsole.log(JSON.stringify(await (async () => { ${body} })())); close()`
  const { output, error } = await tv.exec(source, { grant })
  if (error) throw new Error(error)
  return JSON.parse(output.at(-1))
}

await t.test('a booking keeps its identity, and a conflict names what is in the way', async (t) => {
  const seen = await run(`
    const all = await (await tv.getSources())[0].getChannels()
    const [channel] = all
    const elsewhere = all.find((other) => other.transportStreamId !== channel.transportStreamId)
    const changes = []
    tv.onrecordingchanged = ({ change, id }) => change === 'changed' || changes.push([change, id])
    const times = { startTime: Date.now() + 3_600_000, endTime: Date.now() + 7_200_000 }
    const booking = await tv.addRecording({ description: 'one', channel, ...times })
    booking.description = 'two'
    const [listed] = await tv.getRecordings({ state: 'scheduled', id: null })
    const refusal = await tv.addRecording({ channel: elsewhere, ...times }).catch((error) => error)
    const seen = {
      isSame: [listed === booking, booking.channel === channel, getConflict(refusal).recordings[0] === booking],
      description: listed.description,
      stream: await booking.getStream(),
      refusal: refusal.name,
    }
    await tv.removeRecording(booking.id)
    return { ...seen, changes: changes.map(([change, id]) => id === booking.id && change), again: await nameOf(tv.removeRecording(booking.id)) }`)
  t.strictSame(seen, {
    isSame: [true, true, true],
    description: 'two',
    stream: null,
    refusal: 'QuotaExceededError',
    changes: ['added', 'removed'],
    again: 'NotFoundError',
  })
})

await t.test('without the permission there is no room and no list', async (t) => {
  const seen = await run('return [tv.totalRecordingSize, await nameOf(tv.getRecordings())]', ['tv'])
  t.strictSame(seen, [0, 'SecurityError'])
})

await t.test('a tuner pauses, and the infinite speeds go to the ends of its buffer', async (t) => {
  const seen = await run(`
    const tuner = await getMainTuner()
    const seen = [await nameOf(tuner.setSpeed(NaN))]
    for (const move of [() => tuner.pause(), () => tuner.setSpeed(-Infinity), () => tuner.stopTimeShift()]) {
      await move()
      seen.push([tuner.timeShiftStatus, tuner.playSpeed])
    }
    return seen`)
  t.strictSame(seen, ['TypeError', ['shifted', 0], ['shifted', 1], ['live', 1]])
})

await t.test('the remote pauses live TV and returns to it', async (t) => {
  await tv.remote.press('MediaPause')
  await t.resolves(untilShown(tv, 'Paused'))
  await tv.remote.press('MediaStop')
  await t.resolves(untilShown(tv, 'Live'))
})

await t.test('the remote records, and plays the recording from the list', async (t) => {
  await tv.remote.press('MediaRecord')
  await untilShown(tv, 'REC')
  await run('await until(async () => (await tv.getRecordings())[0].duration > 1000); return null')
  await tv.remote.press('MediaStop')
  await until('the mark is gone', async () => !(await tv.screen.text()).includes('REC'))
  await tv.remote.press('ColorF1Green')
  await untilShown(tv, 'Recordings')
  await tv.remote.press('Enter')
  await t.resolves(untilShown(tv, 'Playing'))
  await tv.remote.press('MediaStop')
  await t.resolves(untilPictureMoves(tv))
})

await t.test("a recording's stream has its tracks, and a video view takes it", async (t) => {
  const seen = await run(`
    const [recording] = await tv.getRecordings({ state: 'stopped' })
    const stream = await recording.getStream()
    render(createElement(Video, { grow: 1, stream }))
    await until(() => stream.getVideoTracks().length)
    return [stream instanceof TVMediaStream, stream === (await recording.getStream()), (await getMainTuner()).timeShiftStatus]`)
  t.strictSame(seen, [true, true, 'recording'])
})
