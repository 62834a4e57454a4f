import fc from 'fast-check'
import { mkdtempSync, readdirSync, statSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { deepEqual } from 'node:assert/strict'
import t from 'tap'
import { AppStorage, deleteStorage } from '../../../runtime/host/web/storage.ts'
import { SynchronousServices } from '../../../runtime/host/web/synchronous.ts'

const QUOTA = 10_000
const itemsOf = (storage: AppStorage) => storage.keys().map((key) => [key, storage.get(key)])

await t.test('whatever two instances of an app store, a later one finds', async (t) => {
  const root = t.testdir()
  const text = fc.constantFrom('', 'a', '__proto__', '\n"\0', '\ud800', '📺\u2028')
  const step = fc.tuple(fc.nat(1), fc.constantFrom('set', 'set', 'set', 'remove', 'clear'), text, text)
  const property = fc.property(fc.array(step, { maxLength: 20 }), (steps) => {
    const folder = mkdtempSync(join(root, 'run'))
    const instances = [0, 1].map(() => new AppStorage('app', QUOTA, folder))
    const model = new Map<string, string>()
    for (const [instance, action, key, value] of steps) {
      instances[instance][action](key, value)
      model[action === 'remove' ? 'delete' : action](key, value)
      for (const storage of instances) deepEqual(itemsOf(storage), [...model])
    }
    deepEqual(itemsOf(new AppStorage('app', QUOTA, folder)), [...model])
  })
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 40 }))
})

await t.test('the quota holds across restarts, and a refusal changes nothing', async (t) => {
  const folder = t.testdir()
  new AppStorage('app', QUOTA, folder).set('a', 'é'.repeat(3000))
  const storage = new AppStorage('app', QUOTA, folder)
  t.throws(() => storage.set('b', 'x'.repeat(4000)), { name: 'QuotaExceededError' })
  t.same(storage.keys(), ['a'])
  storage.set('a', 'x'.repeat(QUOTA - 33))
  t.throws(() => storage.set('', ''), { name: 'QuotaExceededError' })
})

await t.test('the file stays small, and a torn write loses only itself', async (t) => {
  const folder = t.testdir()
  const file = join(folder, 'storage/app.jsonl')
  const storage = new AppStorage('app', QUOTA, folder)
  storage.set('kept', '1')
  for (let round = 0; round < 200; round++) storage.set('a', `${round}`.padEnd(5000))
  t.ok(statSync(file).size < 300_000)
  storage.set('torn', 'value')
  truncateSync(file, statSync(file).size - 3)
  new AppStorage('app', QUOTA, folder).set('later', '2')
  t.same(new AppStorage('app', QUOTA, folder).keys(), ['kept', 'a', 'later'])
})

await t.test("each app's storage is its own, and is deleted alone", async (t) => {
  const folder = t.testdir()
  for (const id of ['a', '../a']) new AppStorage(id, QUOTA, folder).set(id, '1')
  t.same(readdirSync(folder), ['storage'])
  deleteStorage(folder, '../a')
  t.same(new AppStorage('../a', QUOTA, folder).keys(), [])
  t.same(new AppStorage('a', QUOTA, folder).keys(), ['a'])
})

await t.test('a malformed question gets a failure, which names no path', async (t) => {
  const dataDir = t.testdir({ storage: { 'app.jsonl': { file: '' } } })
  const services = new SynchronousServices({ identity: { id: 'app' }, limits: { storageBytes: QUOTA }, dataDir })
  const calls = [
    null,
    { method: 'constructor' },
    { method: 'storage.get' },
    { method: 'text.encode', params: { text: { length: 1e9 } } },
    { method: 'storage.set', params: { key: 'a', value: 'b' } },
  ]
  for (const question of ['{', ...calls.map((call) => JSON.stringify(call))]) {
    t.match(JSON.parse(services.ask(question)), { failure: { name: /Error$/ } })
    t.notOk(services.ask(question).includes(dataDir))
  }
})
