// The library from both sides: the host's on real folders, and the core's on the virtual clock.

import fc from 'fast-check'
import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import t, { type Test } from 'tap'
import { Library, type LibraryParts } from '../../runtime/host/library/library.ts'
import { nameFor } from '../../runtime/host/library/names.ts'
import { Store } from '../../runtime/host/store/store.ts'
import type { Recording } from '../../runtime/protocol/recordings.ts'
import { Air, multiplex, service } from '../core/harness/air.ts'
import { GB } from '../core/harness/fake-library.ts'
import { FakeStore } from '../core/harness/fake-store.ts'
import { FakeTv } from '../core/harness/fake-tv.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'

const entry = (id: number, changes: Partial<Recording> = {}): Recording => ({
  id,
  owner: 'app',
  channel: { id: 'c', name: 'One', number: '1' },
  title: 'The News',
  description: '',
  ratings: [{ region: 'GBR', age: 15 }],
  startMs: Date.UTC(2026, 2, 1, 18, id),
  endMs: Date.UTC(2026, 2, 1, 19),
  paddingBeforeMs: 0,
  paddingAfterMs: 0,
  state: 'stopped',
  disk: 'internal',
  sizeBytes: 4,
  durationMs: 1000,
  resumeMs: 0,
  isWatched: false,
  isProtected: false,
  ...changes,
})

function open(t: Test, dataDir = scratchFolder(), measure?: LibraryParts['measure']) {
  const logged: string[] = []
  const log = (text: string) => void logged.push(text)
  const store = new Store(dataDir, log)
  const usb = join(dataDir, 'usb')
  const storage = { folder: dataDir, removable: [{ name: 'usb', folder: usb }], reserveBytes: 0, bufferBytes: GB }
  measure ??= () => Promise.resolve({ fromMs: 0, toMs: 7000, sizeBytes: 4 })
  const library = new Library({ store, dataDir, storage, measure, log })
  const { services } = library
  const close = () => library.close().then(() => store.close())
  t.teardown(() => library.close())
  async function record(recording: Recording) {
    await services['library.save']({ recording })
    const path = library.places.pathOf({ kind: 'recording', id: recording.id })
    writeFileSync(path, 'tape')
    return path
  }
  return { library, services, dataDir, usb, logged, record, close }
}

t.test('no title makes a name that leaves the folder, hides, or is too long', async (t) => {
  const piece = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('..', '/', '\\', '\0', '-', '語'.repeat(300)))
  const property = fc.property(fc.array(piece), fc.double({ noNaN: true }), (pieces, startMs) => {
    const name = nameFor({ title: pieces.join(''), startMs, id: Number.MAX_SAFE_INTEGER })
    const isPlain = /^[\p{L}\p{N}][^\p{C}./\\:*?"<>|]*$/u.test(name) && Buffer.byteLength(`${name}.json.new`) <= 255
    return isPlain && dirname(join('/recordings', name)) === '/recordings'
  })
  t.doesNotThrow(() => fc.assert(property, { seed: 6, numRuns: 500 }))
  t.equal(nameFor(entry(5, { title: '../Café: ニュース?' })), 'Café ニュース 2026-03-01 1805 (5)')
})

t.test('entries and rules outlive a restart, an unfinished tape is measured, and no id comes twice', async (t) => {
  const first = open(t)
  const rule = { id: 2, owner: 'app', channel: 'c', title: 'The News' }
  await first.record(entry(1, { state: 'recording', sizeBytes: 0 }))
  await first.services['library.saveSeries']({ rule })
  const removed = await first.record(entry(3))
  await first.services['library.remove']({ recording: 3 })
  t.same(readdirSync(dirname(removed)), ['The News 2026-03-01 1801 (1).json', 'The News 2026-03-01 1801 (1).ts'])
  await first.close()
  const second = open(t, first.dataDir)
  const recordings = [entry(1, { state: 'recording', durationMs: 7000 })]
  t.match(await second.services['library.load']({}), { recordings, series: [rule], lastId: 3 })
  await second.close()

  const slow = open(t, first.dataDir, () => new Promise(() => {}))
  const keepAlive = setInterval(() => {}, 1000)
  t.match(await slow.services['library.load']({}), { recordings: [{ sizeBytes: 4 }] }, 'boot waits for no slow index')
  clearInterval(keepAlive)
})

t.test("another TV's recording is adopted with its rating; links and bad details are not", async (t) => {
  const [theirs, ours] = [open(t), open(t)]
  const path = await theirs.record(entry(1, { disk: 'internal', state: 'recording', resumeMs: 500, series: 9 }))
  const folder = join(ours.usb, 'recordings')
  cpSync(dirname(path), folder, { recursive: true })
  symlinkSync(path, join(folder, 'link.ts'))
  cpSync(path.replace(/ts$/, 'json'), join(folder, 'link.json'))
  for (const name of ['bad.ts', 'bad.json']) writeFileSync(join(folder, name), '{}')

  const { strays } = await ours.services['library.review']({ disk: 'usb' })
  const recording = entry(1, { id: 0, disk: 'usb', resumeMs: 500, fault: 'interrupted' })
  t.same(strays, [{ name: basename(path, '.ts'), recording }])
  t.match(ours.logged, [/bad\.ts by its details file: owner is missing/])
  t.not(basename(await ours.record(entry(1, { disk: 'usb' }))), basename(path), 'its files are not written over')
  await ours.services['library.save']({ recording: { ...recording, id: 2 }, name: strays[0].name })
  t.equal(ours.library.places.pathOf({ kind: 'recording', id: 2 }), join(folder, basename(path)))
  t.same((await ours.services['library.review']({ disk: 'usb' })).strays, [])
})

t.test('a bare mount point is never written to, and a removal waits for its disk', async (t) => {
  const { library, services, usb, record } = open(t)
  mkdirSync(join(usb, 'recordings'), { recursive: true })
  const path = await record(entry(1, { disk: 'usb' }))
  renameSync(usb, `${usb}.away`)
  mkdirSync(usb)
  t.match(await services['library.disks']({}), [{ isPresent: true }, { isPresent: false, freeBytes: 0 }])
  await t.rejects(record(entry(2, { disk: 'usb' })), /disk-removed/)
  await services['library.remove']({ recording: 1 })
  t.same(readdirSync(usb), [])

  let isBack = false
  library.on('library.disksChanged', ({ disks }) => (isBack = disks[1].isPresent))
  rmSync(usb, { recursive: true })
  renameSync(`${usb}.away`, usb)
  await until('the disk is noticed', () => isBack)
  t.same((await services['library.review']({ disk: 'usb' })).strays, [])
  t.notOk(existsSync(path))
})

/** Each recording takes 1 GB, as does the reserve. */
async function tvWith(recordings: Partial<Recording>[], spareBytes: number) {
  const store = new FakeStore()
  for (const [index, changes] of recordings.entries())
    store.library.recordings.set(index + 1, entry(index + 1, { sizeBytes: GB, ...changes }))
  store.library.totalBytes = (recordings.length + 1) * GB + spareBytes
  const services = ['One', 'Two'].map((name, index) => service(index + 1, name, { pmtPid: 0x20 + index }))
  const tv = await FakeTv.watching({ store, air: new Air({ 474: multiplex(1, services) }) })
  async function book(name: string) {
    const startMs = tv.time.wallMs + 60_000
    const times = { startMs, endMs: startMs + 3_600_000, paddingBeforeMs: 0 }
    await tv.viewer.call('recordings.book', { channel: (await tv.channel(name)).id, ...times })
  }
  const list = async () =>
    (await tv.viewer.call('recordings.list', {})).map(({ id, state, fault }) => `${id} ${fault ?? state}`).sort()
  return { tv, book, list }
}

t.test('two timers that start under the reserve wait on one clean-up, and both record', async (t) => {
  const { tv, book, list } = await tvWith(
    [{ isWatched: true, isProtected: true }, {}, ...[3, 4].map(() => ({ isWatched: true }))],
    -1,
  )
  let finish = () => {}
  tv.store.library.deletion = new Promise((resolve) => (finish = resolve))
  await book('One')
  await book('Two')
  await tv.time.pass(65_000)
  t.same(
    tv.tapes.writing.filter((tape) => tape.startsWith('recording')),
    [],
  )
  finish()
  await tv.time.pass(10_000)
  t.same(await list(), ['1 stopped', '2 stopped', '4 stopped', '5 recording', '6 recording'])
})

t.test('where too little can be freed, nothing is deleted and the timer fails with no-space', async (t) => {
  const { tv, book, list } = await tvWith([{ isWatched: true, isProtected: true }, { isWatched: true }], -1.5 * GB)
  await book('One')
  await tv.time.pass(70_000)
  t.same(await list(), ['1 stopped', '2 stopped', '3 no-space'])
})

t.test('room is made as a recording grows, until only the protected are left', async (t) => {
  const { tv, book, list } = await tvWith([{ isProtected: true }, {}], 0.3 * GB)
  tv.tapes.reportEveryMs = 60_000
  await tv.viewer.call('storage.set', { cleanUp: 'oldest' })
  await book('One')
  await tv.time.pass(70_000)
  t.same(await list(), ['1 stopped', '2 stopped', '3 recording'])
  await tv.time.pass(1_000_000)
  t.same(await list(), ['1 stopped', '3 recording'])
  await tv.time.pass(2_000_000)
  t.same(await list(), ['1 stopped', '3 no-space'])
})

t.test("a disk's strays are listed when it comes, and only system apps see them or set the policy", async (t) => {
  const { tv, list } = await tvWith([], GB)
  const app = tv.join({ id: 'other', trust: 'installed', permissions: ['record'] })
  tv.store.library.strays.set('theirs', entry(0, { disk: 'usb' }))
  tv.store.library.hasUsb = true
  tv.tell('library.disksChanged', { disks: tv.store.library.disks })
  await tv.time.pass(1000)
  t.same(await list(), ['1 stopped'])
  t.same([await app.call('recordings.list', {}), app.heard('recording')], [[], []])
  t.match(await app.call('storage.get', {}), { totalBytes: 2 * GB, availableBytes: GB })
  await t.rejects(app.call('storage.set', { cleanUp: 'oldest' }), { name: 'SecurityError' })
  await t.rejects(tv.viewer.call('storage.set', { disk: 'floppy' }), /choose internal, usb/)
})
