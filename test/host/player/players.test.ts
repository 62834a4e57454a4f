import { appendFileSync, truncateSync, writeFileSync } from 'node:fs'
import t, { type Test } from 'tap'
import { startRig } from '../../drivers/rig.ts'
import { encode, startViewer } from '../../drivers/viewer.ts'
import { until } from '../../fixtures/until.ts'
import { startDeck } from './deck.ts'

/** With a key frame every 240 ms, and timestamps that start anew. */
const clip = (colour: string, options = '') =>
  encode([`color=${colour}:size=64x36:rate=25`], `-c:v mpeg2video -bf 0 -muxrate 400k ${options}`)
const CLIP_MS = 960
const [red, blue] = [clip('red'), clip('blue')]
const limeOnAnotherPid = clip('lime', '-mpegts_start_pid 0x200 -tables_version 1')

const rig = await startRig(t)
const { look } = await startViewer(rig)
await rig.call('demux.close', { route: 0 })
const shows = (colour: string) => until(`the screen is ${colour}`, async () => (await look()).colour() === colour)

async function load(t: Test, clips: Buffer[], ring?: Parameters<typeof startDeck>[2]) {
  const deck = await startDeck(rig.link, rig.save(Buffer.concat(clips)), ring)
  t.teardown(deck.stop)
  return deck
}

await t.test('a seek shows the key frame before it, and winding holds at either edge', async (t) => {
  const { move, reported, extent } = await load(t, [red, blue])
  t.equal((await move(0, CLIP_MS + 300)).positionMs, CLIP_MS + 240)
  await shows('blue')
  await move(-64)
  t.match(await reported('it is at an edge', ({ edge }) => edge), { edge: 'start', positionMs: 0 })
  await shows('red')
  await move(64)
  t.match(await reported('it is at an edge', ({ edge }) => edge), { edge: 'end', positionMs: extent.toMs })
  await shows('blue')
})

await t.test('it follows a growing tape into a new PMT, and ends only when the tape does', async (t) => {
  const { move, reported, reports, tape } = await load(t, [red])
  tape.isGrowing = true
  await move(1, 720)
  await reported('it has played what there is', ({ positionMs }) => positionMs >= CLIP_MS - 80)
  appendFileSync(tape.path, limeOnAnotherPid)
  await tape.index.catchUp()
  tape.isGrowing = false
  const { programme } = await reported('the PMT has changed', (report) => report.programme)
  t.equal(programme?.tracks[0].pid, 0x200)
  await shows('lime')
  t.equal((await reported('it ends', ({ edge }) => edge)).positionMs, tape.index.extent.toMs)
  const positions = reports.map(({ positionMs }) => positionMs)
  t.same(
    positions,
    positions.toSorted((a, b) => a - b),
  )
})

await t.test("a ring's start overtakes a paused player", async (t) => {
  const ringBytes = red.length + blue.length
  const { move, reported, tape } = await load(t, [red], { ringBytes, writtenBytes: red.length })
  await move(0, 0)
  await shows('red')
  writeFileSync(tape.path, Buffer.concat([blue, blue]))
  await tape.index.catchUp(ringBytes + blue.length)
  const report = await reported('it is at an edge', ({ edge }) => edge)
  t.match(report, { edge: 'start', positionMs: tape.index.extent.fromMs })
  await shows('blue')
})

await t.test('a tape that can no longer be read is reported', async (t) => {
  const { move, reported, tape } = await load(t, [red, blue])
  await move(0, 0)
  truncateSync(tape.path)
  await move(1, CLIP_MS)
  t.equal((await reported('it fails', ({ hasFailed }) => hasFailed)).edge, undefined)
})
