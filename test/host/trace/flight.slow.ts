import { readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { setImmediate as nextTurn } from 'node:timers/promises'
import t from 'tap'
import { projectPath } from '../../../runtime/host/paths.ts'
import { Realm, compileEngine } from '../../../runtime/host/realms/realm.ts'
import { replayTrace } from '../../../runtime/host/trace/replay.ts'
import { Tracer } from '../../../runtime/host/trace/tracer.ts'
import { scratchFile, scratchFolder } from '../../fixtures/scratch.ts'

/** What it says depends on all that it has heard. Its memory has grown before the first message. */
const SOURCE = `const ballast = new Uint8Array(20 << 20)
  let sum = 0
  yagiHost.listen((json) => {
    const { message } = JSON.parse(json)
    if (message.isFatal) throw new Error('Fatal at ' + sum)
    yagiHost.send(JSON.stringify({ type: 'sum', sum: (sum += ++ballast[message.text.length]) }))
  })`

async function fly(maxCopiedBytes: number) {
  const dataDir = scratchFolder()
  const tracer = new Tracer({ dataDir, log: () => {} })
  const realm = await Realm.create({
    engine: await compileEngine(),
    heapBytes: 128 << 20,
    border: { inward: (json) => (tracer.noteInput(json), json), outward: (json) => (tracer.noteOutput(json), json) },
    take: () => {},
    fail: (cause) => tracer.noteFailure(cause),
  })
  tracer.noteBoot(() => realm.copy(maxCopiedBytes))
  realm.evaluate(SOURCE, 'sum.js')
  for (let count = 0; count < 200; count++) {
    realm.deliver({ text: 'x'.repeat(50_000) })
    await nextTurn()
  }
  return { realm, tracer, folder: join(dataDir, 'traces') }
}

await t.test('a long flight keeps only its end, which replays from a snapshot to the same failure', async (t) => {
  const { realm, tracer, folder } = await fly(Infinity)
  realm.deliver({ isFatal: true })
  const replayed = await replayTrace(join(folder, 'flight-1.trace'))
  t.has(replayed, { isFromSnapshot: true, ending: 'the core failed' })
  t.equal(replayed.difference, undefined)
  t.match(replayed.failures, [/Fatal at 20100/])
  t.ok(replayed.inputs > 40 && replayed.inputs < 90, `${replayed.inputs} of 201 messages are kept`)

  for (let count = 0; count < 4; count++) tracer.noteFailure('again')
  t.same(readdirSync(folder), ['flight-1.trace', 'flight-2.trace', 'flight-3.trace'])
})

await t.test('the flight of a core that is too large to copy is refused, with the reason', async (t) => {
  const { tracer } = await fly(0)
  await t.rejects(replayTrace(scratchFile('large.trace', tracer.flightRecord())), /too large to copy/)
})

await t.test("the core's code asks for no time, time zone, locale or random number", async (t) => {
  const hidden = /Math\.random|Date\.(now|parse)|Date\(\)|new Date\b(?!\()|toLocale|localeCompare|WeakRef|Finalization/g
  const localTime = /\.(getTimezoneOffset|[gs]et(FullYear|Month|Date|Day|Hours|Minutes)|to(Date|Time)String)\(/g
  const code = readFileSync(projectPath('dist/core.js'), 'utf8')
  t.same([code.match(hidden), code.match(localTime)], [null, null])
})
