import t from 'tap'
import { gallop } from '../../../../runtime/host/tapes/index/search.ts'

t.test('a search finds the same record from any guess', async (t) => {
  const wrong: number[][] = []
  for (let answer = 5; answer <= 40; answer++)
    for (const guess of [NaN, -Infinity, ...Array(50).keys()])
      if ((await gallop(5, 40, guess, async (number) => number < answer)) !== answer) wrong.push([answer, guess])
  t.same(wrong, [])
})

t.test('the record after the last one found takes two looks', async (t) => {
  const looks: number[] = []
  await gallop(0, 100_000, 700, async (number) => looks.push(number) > 0 && number < 701)
  t.same(looks, [700, 701])
})
