import t from 'tap'
import { runCore } from '../../../runtime/host/realms/core-image.ts'
import { Realm, compileEngine } from '../../../runtime/host/realms/realm.ts'
import { decodeSnapshot, encodeSnapshot } from '../../../runtime/host/realms/snapshot.ts'

const options = { engine: await compileEngine(), heapBytes: 128 << 20 }
const SOURCE = `let count = 40
  const report = () => yagiHost.send(JSON.stringify({ type: 'count', count: ++count }))
  yagiHost.listen(report)
  report()`
const bytes = encodeSnapshot(await Realm.snapshot(options, SOURCE, 'counter.js'))

async function newRealm() {
  const heard: unknown[] = []
  const realm = await Realm.create({ ...options, take: (message) => heard.push(message), fail: t.fail })
  return { realm, heard }
}

await t.test('a restored realm says what the module said, and goes on from there', async (t) => {
  const { realm, heard } = await newRealm()
  t.ok(realm.restore(SOURCE, decodeSnapshot(bytes)))
  realm.deliver({})
  t.has(heard, [{ count: 41 }, { count: 42 }])
})

await t.test('a snapshot of other code, or one cut short, is not used', async (t) => {
  const { realm, heard } = await newRealm()
  t.notOk(realm.restore(SOURCE.replace('40', '50'), decodeSnapshot(bytes)))
  t.same(heard, [])
  t.throws(() => decodeSnapshot(bytes.subarray(0, -1)), /cut short/)
})

await t.test("the core starts from set-up's snapshot, though another program took it", async (t) => {
  const { realm, heard } = await newRealm()
  realm.evaluate = () => t.fail('The core was parsed')
  runCore(realm)
  t.has(heard[0], { type: 'call' })
})
