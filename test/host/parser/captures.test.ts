import { readFileSync, readdirSync } from 'node:fs'
import t from 'tap'
import { Inspection, type Report } from '../../../runtime/host/parser/report.ts'
import { CAPTURES, capture, needsCaptures } from '../../fixtures/captures.ts'

/** Outside tools differ in how they compose letters and space words. */
function folded<Value>(value: Value): Value {
  const fold = (_: string, field: unknown) =>
    typeof field === 'string' ? field.normalize('NFKC').replace(/\s+/g, ' ').trim() : field
  return JSON.parse(JSON.stringify(value, fold)) as Value
}

t.test('real broadcasts read as outside tools read them', needsCaptures, async (t) => {
  for (const file of readdirSync(CAPTURES).filter((name) => name.endsWith('.json'))) {
    const name = file.slice(0, -'.json'.length)
    await t.test(name, async (t) => {
      const { expect } = folded(JSON.parse(readFileSync(CAPTURES + file, 'utf8')) as { expect: Partial<Report> })
      const inspection = new Inspection()
      inspection.parser.push(readFileSync(capture(name)))
      const report = folded(inspection.finish())

      t.same([report.packetSize, report.packets], [expect.packetSize, expect.packets])
      const pids = expect.pids ?? []
      t.has(
        pids.map(({ pid }) => report.pids.find((found) => found.pid === pid)),
        pids,
      )
      if (expect.standard !== 'dvb') return
      for (const { tracks = [], ...service } of expect.services ?? []) {
        const found = report.services.find(({ serviceId }) => serviceId === service.serviceId)
        t.has(found, service)
        t.has(
          tracks.map(({ pid }) => found?.tracks.find((track) => track.pid === pid)),
          tracks,
        )
      }
    })
  }
})
