import t from 'tap'
import { readMessage } from '../../../runtime/host/apps/app-messages.ts'
import { Flow, RateLimit } from '../../../runtime/host/apps/flow.ts'
import { Outbox } from '../../../runtime/host/apps/outbox.ts'
import { Scene } from '../../../runtime/host/painter/scene.ts'
import { DEFAULT_APP_LIMITS } from '../../../runtime/protocol/identity.ts'

const call = (params: string) => `{"type":"call","id":1,"method":"m","params":${params}}`

await t.test('a message is refused for its size, nesting or shape', async (t) => {
  const refusals: [string, RegExp][] = [
    [call(`"${'é'.repeat(600_000)}"`), /over 1000000 bytes/],
    [call('['.repeat(64) + ']'.repeat(64)), /nested over 64/],
    [call(`[${'0,'.repeat(400_000)}0]`), /over 400000 values/],
    ['null', /malformed/],
    ['{"type":"pong"}', /malformed/],
    ['{"type":"call","id":0,"method":"m"}', /malformed message: id/],
    ['{"type":"end","cause":{}}', /malformed message: cause/],
  ]
  for (const [json, cause] of refusals) t.throws(() => readMessage(json, 1e6), cause)
  const text = `"${'['.repeat(100)}`
  t.match(readMessage(call(JSON.stringify(text)), 1e6), { params: text }, 'brackets in a string are text')
})

await t.test('a burst is slowed to the rate, and only a lasting flood is refused', async (t) => {
  let nowMs = 0
  const limit = new RateLimit(1000, 'lines', { now: () => nowMs, pause: (ms) => (nowMs += ms) })
  const spend = (count: number) => Array.from({ length: count }, () => limit.spend(1))
  spend(1000)
  t.equal(nowMs, 0)
  spend(2000)
  t.equal(Math.round(nowMs / 100), 20)
  nowMs += 1000
  spend(3000)
  t.throws(() => spend(1000), /over 1000 lines a second/)
})

await t.test('only unanswered calls count against the limit on calls', async (t) => {
  const flow = new Flow()
  const outbox = new Outbox(DEFAULT_APP_LIMITS, flow, ({ weight }) => flow.release(weight))
  const send = (id: number) => outbox.send({ type: 'call', id, method: 'm', params: null }, 50)
  for (let id = 1; id <= 10_000; id++) send(id)
  outbox.answered(1)
  t.throws(() => send(2), /one id/)
  send(10_001)
  t.throws(() => send(10_002), /over 10000 calls/)
})

await t.test('a scene is refused for too many nodes, or too much text', async (t) => {
  const scene = new Scene(400)
  for (let id = 1; id < 400; id += 2) {
    scene.apply({ op: 'create', id, type: 'text' })
    scene.apply({ op: 'set', id, name: 'lines', value: 100 })
    scene.apply({ op: 'create', id: id + 1, type: 'string' })
    scene.apply({ op: 'content', id: id + 1, text: 'word '.repeat(800) })
    scene.apply({ op: 'insert', id: id + 1, parent: id, before: null })
    scene.apply({ op: 'insert', id, parent: 0, before: null })
  }
  t.throws(() => scene.apply({ op: 'create', id: 401, type: 'view' }), /over 400 nodes/)
  t.throws(() => scene.layOut(), /too much text/)
  scene.free()
})
