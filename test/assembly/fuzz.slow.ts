import { readFileSync, readdirSync } from 'node:fs'
import t from 'tap'
import { CAPTURES, needsCaptures } from '../fixtures/captures.ts'
import { fuzz } from './fuzz.ts'

t.test('real broadcasts are read to the end however they are damaged', needsCaptures, async (t) => {
  for (const file of readdirSync(CAPTURES).filter((name) => name.endsWith('.ts')))
    for (const seed of [1, 2]) t.doesNotThrow(() => fuzz(readFileSync(CAPTURES + file), seed, 2000), `${file} ${seed}`)
})
