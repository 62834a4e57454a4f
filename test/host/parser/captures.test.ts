import { readFileSync, readdirSync } from 'node:fs'
import t from 'tap'
import { Inspection } from '../../../runtime/host/parser/report.ts'
import { CAPTURES, capture, needsCaptures } from '../../fixtures/captures.ts'

/** Outside tools differ in how they compose letters and space words. */
const fold = (text: string) =>
  text
    .normalize('NFKC')
    .replace(/[^\S\n]+/g, ' ')
    .replace(/ ?\n ?/g, '\n')
    .trim()

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** Where `found` lacks what is expected. A list of objects may hold more, in any order. */
function lacks(expected: unknown, found: unknown, path: string): string[] {
  if (isRecord(expected))
    return Object.keys(expected).flatMap((key) => lacks(expected[key], isRecord(found) && found[key], `${path}.${key}`))
  if (Array.isArray(expected) && expected.some(isRecord)) {
    const missing = expected.filter((item) => !(found as unknown[]).some((other) => !lacks(item, other, path).length))
    return missing.map((item) => `${path}: ${JSON.stringify(item)}`)
  }
  const [want, have] = [expected, found].map((value) =>
    typeof value === 'string' ? fold(value) : JSON.stringify(value),
  )
  // A roll-up caption holds its earlier lines too.
  const matches = path === '.subtitles.text' ? have?.includes(want!) : have === want
  return matches ? [] : [`${path}: ${have}, not ${want}`]
}

t.test('real broadcasts read as outside tools read them', needsCaptures, async (t) => {
  for (const file of readdirSync(CAPTURES).filter((name) => name.endsWith('.json'))) {
    const name = file.slice(0, -'.json'.length)
    const { expect } = JSON.parse(readFileSync(CAPTURES + file, 'utf8')) as { expect: unknown }
    const inspection = new Inspection()
    inspection.parser.push(readFileSync(capture(name)))
    t.same(lacks(expect, inspection.finish(), ''), [], name)
  }
})
