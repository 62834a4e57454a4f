import { appendFileSync, existsSync, rmSync, statSync } from 'node:fs'
import t, { type Test } from 'tap'
import { multiplex, pmt, readClip } from '../../../runtime/bench/generator/index.ts'
import { DISK_FAULTS } from '../../../runtime/protocol/drivers.ts'
import type { Tape } from '../../../runtime/protocol/tapes.ts'
import { pidOf } from '../../drivers/packets.ts'
import { scratchFile } from '../../fixtures/scratch.ts'
import { until } from '../../fixtures/until.ts'
import { continuityErrors, isMarked, startDeck } from './deck.ts'

const clip = (name: string) => ({ clip: readClip(`board/demo/clips/${name}`) })
const SHARED_PID = 0x500
const sound = (pid: number) => ({ streamType: 3, pid })
/** Long enough to cross from one packet into the next. */
const padding = [[0x80, 200, ...Buffer.alloc(200)]]
const shared = [8, 9].map((serviceId) => pmt({ serviceId, descriptors: padding, streams: [sound(0x111)] }))
const changing = [0x111, 0x102].map((pid, version) => pmt({ serviceId: 10, version, streams: [sound(pid)] }))
const source = scratchFile(
  'mux.ts',
  multiplex({
    services: [
      { serviceId: 1, name: 'One', streams: [clip('one.h264'), clip('tune.mp2'), clip('tune.ac3')] },
      { serviceId: 2, name: 'Radio', streams: [clip('tune.mp2')] },
    ],
    tables: [
      { pid: SHARED_PID, sections: shared, periodMs: 100 },
      ...changing.map((section, place) => ({ pid: 0x600 + place, sections: [section], periodMs: 100 })),
    ],
  }),
)
const recording = (id: number): Tape => ({ kind: 'recording', id })
const buffer: Tape = { kind: 'buffer', id: 1 }
const pidsOf = (packets: Buffer[]) => [...new Set(packets.map(pidOf))].sort((a, b) => a - b)
const SEQUENCE_PARAMETERS = Buffer.from([0, 0, 1, 0x67])
const opensAtKeyFrame = (packets: Buffer[]) =>
  packets.slice(0, 3).map(pidOf).join() === [0, 0x100, 0x101].join() && packets[2]!.includes(SEQUENCE_PARAMETERS)

async function deckFor(test: Test, bufferBytes?: number) {
  const deck = await startDeck(source, bufferBytes)
  test.teardown(() => deck.tapes.stopAll().then(() => deck.drivers.stop()))
  return deck
}

t.jobs = 12

void t.test('a recording is one service, with all its tracks, from a key frame', async (t) => {
  const deck = await deckFor(t)
  await deck.start(recording(1), 1, 0x100)
  await deck.reaches(recording(1), 500)
  const extent = await deck.stop(recording(1))
  const packets = deck.packetsOf(recording(1))
  t.ok(opensAtKeyFrame(packets))
  t.same(pidsOf(packets), [0, 0x100, 0x101, 0x102, 0x103])
  t.equal(packets[0]!.toString('hex', 5, 17), '00b00d0007c100000001e100')
  t.same(continuityErrors(packets), [])
  t.equal(extent.sizeBytes, packets.length * 188)
  t.same(await deck.tapes.measure(recording(1)), extent)
})

void t.test('radio starts at once, with its own PMT alone from a shared PID', async (t) => {
  const deck = await deckFor(t)
  await deck.start(recording(1), 9, SHARED_PID)
  await deck.reaches(recording(1), 300)
  await deck.stop(recording(1))
  const packets = deck.packetsOf(recording(1))
  const payloads = packets.filter((packet) => pidOf(packet) === SHARED_PID).map((packet) => packet.subarray(4))
  t.same(pidsOf(packets), [0, 0x111, SHARED_PID])
  t.ok(Buffer.concat(payloads).includes(shared[1]!))
  t.notOk(Buffer.concat(payloads).includes(shared[0]!.subarray(0, 8)))
  t.same(continuityErrors(packets), [])
})

void t.test('it follows the PMT to another PID and other tracks, under a new PAT', async (t) => {
  const deck = await deckFor(t)
  const tape = recording(1)
  await deck.start(tape, 10, 0x600)
  await until('the first track comes', () => deck.packetsOf(tape).some((packet) => pidOf(packet) === 0x111))
  await deck.tapes.services['tape.update']({ tape, pmtPid: 0x601 })
  await until('the second track comes', () => deck.packetsOf(tape).some((packet) => pidOf(packet) === 0x102))
  const packets = deck.packetsOf(tape)
  const after = packets.slice(packets.findIndex((packet) => pidOf(packet) === 0x601) - 1)
  t.same(pidsOf(after), [0, 0x102, 0x601])
  t.equal(after[0]!.toString('hex', 10, 17), 'c30000000ae601')
})

void t.test('after a crash it trims the torn end, and goes on at a key frame with the break marked', async (t) => {
  const deck = await deckFor(t)
  const tape = recording(1)
  await deck.start(tape, 1, 0x100)
  await deck.reaches(tape, 0)
  const restarted = new Promise((resolve) => deck.drivers.on('restarted', resolve))
  process.kill(deck.drivers.pid, 'SIGKILL')
  await restarted
  const count = deck.packetsOf(tape).length
  appendFileSync(deck.places.pathOf(tape), Buffer.alloc(500))
  await deck.start(tape, 1, 0x100)
  await until('it has grown', () => deck.packetsOf(tape).length > count + 20)
  await deck.stop(tape)
  const packets = deck.packetsOf(tape)
  t.ok(packets.every((packet) => packet[0] === 0x47))
  t.ok(isMarked(packets[count]!))
  t.ok(opensAtKeyFrame(packets.slice(count).filter((packet) => packet[3]! & 0x10)))
  t.same(continuityErrors(packets), [])
})

void t.test('a kept buffer joins the recording with no gap or repeat', async (t) => {
  const deck = await deckFor(t)
  await deck.start(recording(1), 1, 0x100)
  await deck.start(buffer, 1, 0x100)
  await deck.reaches(buffer, 500)
  await deck.start(recording(2), 1, 0x100, { buffer: 1, fromMs: 0 })
  const head = deck.packetsOf(buffer)
  await deck.stop(buffer)
  t.notOk(existsSync(deck.places.pathOf(buffer)))
  await until('it has gone on', () => deck.packetsOf(recording(2)).length > head.length + 100)
  await deck.stop(recording(2))
  await deck.stop(recording(1))
  const kept = deck.packetsOf(recording(2))
  t.ok(Buffer.concat(kept.slice(0, head.length)).equals(Buffer.concat(head)))
  t.same(continuityErrors(kept), [])
  const video = (packets: Buffer[]) => Buffer.concat(packets.filter((packet) => pidOf(packet) === 0x101))
  const [joined, unbroken] = [video(kept), video(deck.packetsOf(recording(1)))]
  t.ok(unbroken.includes(joined))
})

void t.test('a ring stays within its bound, and can be kept after it has wrapped', async (t) => {
  const ringBytes = 188 * 200
  const deck = await deckFor(t, ringBytes)
  await deck.start(buffer, 2, 0x110)
  const { index, release } = await deck.tapes.use(buffer)
  await until('it has wrapped', () => index.endOffset > ringBytes)
  t.equal(statSync(deck.places.pathOf(buffer)).size, ringBytes)
  t.ok(index.extent.fromMs > 0)
  await deck.start(recording(1), 2, 0x110, { buffer: 1, fromMs: index.extent.fromMs + 500 })
  await until('it has joined', () => deck.packetsOf(recording(1)).length > 200)
  const packets = deck.packetsOf(recording(1))
  t.same(packets.slice(0, 2).map(pidOf), [0, 0x110])
  t.same(continuityErrors(packets), [])
  await release()
})

for (const fault of DISK_FAULTS)
  void t.test(`${fault} is named, and leaves what was written`, async (t) => {
    const deck = await deckFor(t)
    await deck.start(recording(1), 2, 0x110)
    await deck.reaches(recording(1), 1)
    await deck.drivers.call('disk.setFault', { fault })
    t.equal(await deck.faultOf(recording(1)), fault)
    t.ok((await deck.stop(recording(1))).toMs > 0)
  })

void t.test('the reserve is not crossed, and a file that goes is noticed', async (t) => {
  const deck = await deckFor(t)
  await deck.start(recording(1), 2, 0x110)
  rmSync(deck.places.pathOf(recording(1)))
  deck.places.reserveBytes = 2 ** 50
  await deck.start(recording(2), 2, 0x110)
  t.equal(await deck.faultOf(recording(1)), 'disk-removed')
  t.equal(await deck.faultOf(recording(2)), 'no-space')
  t.same(deck.packetsOf(recording(2)), [])
})
