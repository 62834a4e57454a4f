import { mkdirSync, readFileSync, readdirSync, renameSync, rmdirSync } from 'node:fs'
import { join } from 'node:path'
import t, { type Test } from 'tap'
import type { Fault } from '../../runtime/bench/index.ts'
import { projectPath } from '../../runtime/host/paths.ts'
import type { RecordingFault } from '../../runtime/protocol/recordings.ts'
import { scratchFile, scratchFolder } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'
import { RecordingTv, framesOf } from './recording-tv.ts'

t.setTimeout(10 * 60_000)
const usb = join(scratchFolder(), 'usb')
mkdirSync(join(usb, 'recordings'), { recursive: true })
const desktop = JSON.parse(readFileSync(projectPath('board/profiles/desktop.json'), 'utf8')) as object
const storage = { folder: 'data', removable: [{ name: 'USB', folder: usb }] }
const set = await RecordingTv.start(t, { board: scratchFile('board.json', JSON.stringify({ ...desktop, storage })) })
const { tv } = set
const patient = { timeout: 120_000 }

async function suffers(t: Test, fault: RecordingFault): Promise<void> {
  t.equal(await until('it names a fault', async () => (await set.entry())?.fault), fault)
  await t.resolves(set.awaitMotion(), 'live TV goes on')
}

async function goesOn(): Promise<void> {
  const { length } = await framesOf(set.path)
  await until('recording goes on', async () => (await framesOf(set.path)).length > length + 25)
  await tv.call('recordings.stop', { recording: set.id })
}

async function isPlayable(t: Test): Promise<void> {
  t.match(await set.entry(), { state: 'stopped' })
  t.ok((await framesOf(set.path)).length >= 45, 'ffprobe finds what was recorded')
  await t.resolves(set.play(), 'the part plays')
}

const STATES = [
  ['full', 'no-space'],
  ['slow', 'disk-slow'],
  ['removed', 'disk-removed'],
  ['broken', 'disk-error'],
] as const
for (const [state, fault] of STATES) {
  await t.test(`when the drivers meet ${fault}, the part plays and live TV goes on`, patient, async (t) => {
    await set.record()
    const disk = await tv.faults.disk({ state })
    await suffers(t, fault)
    await disk.clear()
    if (fault !== 'no-space') await goesOn()
    await isPlayable(t)
  })
}

await t.test('a recording stops when the free space falls under the reserve', patient, async (t) => {
  await set.record()
  const { reserveBytes, totalBytes } = await tv.call('storage.get', {})
  await tv.call('storage.set', { reserveBytes: totalBytes })
  await suffers(t, 'no-space')
  await tv.call('storage.set', { reserveBytes })
  await isPlayable(t)
})

await t.test('a lost signal is named, and the recording goes on when it is back', patient, async (t) => {
  await set.record('4')
  const loss = await tv.faults.loseSignal({ frequencyHz: 482_000_000 })
  await suffers(t, 'no-signal')
  await loss.clear()
  await goesOn()
  await isPlayable(t)
})

const HICCUPS: Fault[] = [
  { kind: 'pullTuner' },
  { kind: 'losePackets', rate: 1 },
  { kind: 'bitErrors', rate: 0.01, isMarked: false },
]
for (const fault of HICCUPS) {
  await t.test(`a recording goes on after ${fault.kind}`, patient, async (t) => {
    await set.record()
    const applied = await tv.faults.apply(fault)
    await until('the picture has gone', async () => (await tv.call('sessions.list', {}))[0].unavailable)
    await applied.clear()
    await goesOn()
    await isPlayable(t)
  })
}

await t.test('a recording goes on through a jump of the clock to before its start', patient, async (t) => {
  await set.record()
  const isBehind = async () =>
    Number((await tv.exec('console.log(Date.now()); close()')).output[0]) < Date.now() - 60_000
  const jump = await tv.faults.jumpClock({ byMs: -3_600_000 })
  await until('the time has jumped', isBehind)
  await goesOn()
  await jump.clear()
  await until('the time is right', async () => !(await isBehind()))
  await isPlayable(t)
})

await t.test(
  'a disk that is pulled out leaves its mount point bare, and is used again when back',
  patient,
  async (t) => {
    await tv.call('storage.set', { disk: 'USB' })
    set.folder = join(usb, 'recordings')
    await set.record()
    renameSync(usb, `${usb}.away`)
    mkdirSync(usb)
    await suffers(t, 'disk-removed')
    await t.rejects(tv.call('playback.play', { recording: set.id }), /disk/)
    t.same(readdirSync(usb), [])
    rmdirSync(usb)
    renameSync(`${usb}.away`, usb)
    await tv.tune(1)
    await goesOn()
    await isPlayable(t)
  },
)
