import t from 'tap'
import { TARGETS } from './targets.ts'
import { fuzz } from './watch.ts'

const job = (module: string, name: string, runs: number) =>
  fuzz({ registry: new URL(module, import.meta.url).href, name, runs, seed: 1, seconds: 600 })

t.setTimeout(900_000)

await t.test('a refusal that names its cause is no finding', async (t) => {
  t.has(await job('planted.ts', 'named', 500), { runs: 500, accepted: 0 })
})

await t.test('each kind of failure is found, with the input that the seed leads to', async (t) => {
  const causes = { unnamed: /RangeError/, trap: /unreachable/, crash: /SIGKILL/, stall: /code 13/, hang: /It hung/ }
  const inputs = new Set<string | undefined>()
  for (const [name, cause] of Object.entries(causes)) {
    const end = await job('planted.ts', name, 500)
    t.match(end, { cause }, name)
    inputs.add('cause' in end ? end.failed?.input.toString('hex') : undefined)
  }
  t.match([...inputs].join(), /^0...$/)
})

await t.test('every target gets input through to its parser, and survives a short run', async (t) => {
  for (const name of Object.keys(TARGETS)) {
    const end = await job('targets.ts', name, name === 'c-ci' ? 2 : 100)
    t.ok('accepted' in end && end.accepted, name, { cause: 'cause' in end && end.cause })
  }
})
