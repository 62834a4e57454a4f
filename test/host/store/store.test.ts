import Sqlite from 'better-sqlite3'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { Store } from '../../../runtime/host/store/store.ts'
import { scratchFolder } from '../../fixtures/scratch.ts'

const service = { originalNetworkId: 0xffff, transportStreamId: 2, serviceId: 3 }
const channel = {
  ...service,
  id: 'a',
  source: 'dvb-t',
  number: '1',
  name: "'); DROP TABLE channels; --",
  kind: 'tv',
  usesCa: false,
  receptions: [],
} as const

t.test('channels and settings are there at the next start', async (t) => {
  const folder = scratchFolder()
  const store = new Store(folder, t.fail)
  store.channels.save([channel, { ...channel, id: 'b' }], [])
  store.channels.save([], ['b'])
  store.saveSettings({ volume: 0, lastChannel: 'a' })
  store.close()

  const reopened = new Store(folder, t.fail)
  t.same(reopened.channels.load(), [channel])
  t.same(reopened.loadSettings(), { volume: 0, lastChannel: 'a' })
  reopened.close()
})

t.test('a database from a newer version is refused and left as it is', async (t) => {
  const folder = scratchFolder()
  new Store(folder, t.fail).close()
  const path = join(folder, 'yagi.db')
  const database = new Sqlite(path)
  database.pragma('user_version = 999')
  database.close()
  const before = readFileSync(path)
  t.throws(() => new Store(folder, t.fail), /newer Yagi/)
  t.ok(readFileSync(path).equals(before))
})
