import Sqlite from 'better-sqlite3'
import { copyFileSync, existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { Store } from '../../../runtime/host/store/store.ts'
import { scratchFolder } from '../../fixtures/scratch.ts'

const PIN = { salt: Buffer.from('salt'), hash: Buffer.from('hash'), failures: 2 }
const used = scratchFolder()
const first = new Store(used, t.fail)
first.saveSettings({ lastChannel: 'seven' })
first.pin.save(PIN)
first.close()

function dataFolder() {
  const folder = scratchFolder()
  for (const name of readdirSync(used)) copyFileSync(join(used, name), join(folder, name))
  return { folder, path: join(folder, 'yagi.db') }
}

function spoilTable(path: string, table: string) {
  const database = new Sqlite(path)
  const page = Number(database.prepare('SELECT rootpage FROM sqlite_schema WHERE name = ?').pluck().get(table))
  database.close()
  writeFileSync(path, readFileSync(path).fill(0x55, (page - 1) * 4096, page * 4096))
}

const HARMS: Record<string, (path: string) => void> = {
  'a spoilt header': (path) => writeFileSync(path, readFileSync(path).fill(0, 0, 64)),
  'its end cut off': (path) => writeFileSync(path, readFileSync(path).subarray(0, 6000)),
  'nothing in it': (path) => writeFileSync(path, ''),
  'a spoilt page': (path) => spoilTable(path, 'pin'),
  'a spoilt value': (path) => writeFileSync(path, readFileSync(path, 'latin1').replace('"seven"', '"seven!'), 'latin1'),
}

for (const [harm, spoil] of Object.entries(HARMS))
  t.test(`a database with ${harm} is set aside, and the last good copy is used`, async (t) => {
    const { folder, path } = dataFolder()
    spoil(path)
    const damaged = readFileSync(path)
    const lines: string[] = []
    const store = new Store(folder, (line) => lines.push(line))
    t.same([store.loadSettings(), store.pin.load()], [{ lastChannel: 'seven' }, PIN])
    t.same([store.takeRecovery(), store.takeRecovery()], ['restored', null])
    t.match(lines, [/damaged.*last good copy/])
    t.ok(readFileSync(`${path}-damaged`).equals(damaged))
    store.close()
  })

t.test('if the copy is missing or damaged too, the TV starts afresh', async (t) => {
  for (const spoilCopy of [rmSync, HARMS['a spoilt page']]) {
    const { folder, path } = dataFolder()
    spoilTable(path, 'settings')
    spoilCopy(`${path}-good`)
    const store = new Store(folder, () => {})
    t.same([store.loadSettings(), store.takeRecovery()], [{}, 'emptied'])
    store.close()
  }
})

t.test('damage in the guide is met while the TV runs, and mended at the next start', async (t) => {
  const { folder, path } = dataFolder()
  spoilTable(path, 'events_by_time')
  const store = new Store(folder, () => {})
  t.equal(store.takeRecovery(), null)
  await t.rejects(
    store.watch(() =>
      store.guide.find({ originalNetworkId: 1, transportStreamId: 1, serviceId: 1 }, { fromMs: 0, toMs: 1e12 }),
    ),
    /malformed/,
  )
  store.saveSettings({ volume: 3 })
  store.close()
  const next = new Store(folder, () => {})
  t.same([next.takeRecovery(), next.loadSettings().volume, existsSync(`${path}-suspect`)], ['restored', 3, false])
  next.close()
})

t.test("a newer version's database is left untouched, even with the journal of a power cut", async (t) => {
  const [running, { folder }] = [dataFolder(), dataFolder()]
  const database = new Sqlite(running.path)
  database.pragma('user_version = 999')
  for (const name of ['yagi.db', 'yagi.db-wal']) copyFileSync(join(running.folder, name), join(folder, name))
  database.close()
  const contents = () => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'hex')])
  const before = contents()
  t.throws(() => new Store(folder, t.fail), /newer Yagi/)
  t.same(contents(), before)
})
