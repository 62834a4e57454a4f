import t from 'tap'
import { Lineup } from '../../apps/live-tv/lineup.ts'

t.test('a typed number finds its channel in each standard', async (t) => {
  const lineup = new Lineup(['7', '011', '10.1', '10.2'].map((number) => ({ number }) as never))
  const found = (...typed: string[]) => typed.map((digits) => lineup.find(digits)?.number)
  t.same(found('7', '007', '011', '11', '10', '10.2', '1'), ['7', '7', '011', '011', '10.1', '10.2', undefined])
  t.same(
    ['0', '01', '011', '10', '7'].map((digits) => lineup.canContinue(digits)),
    [true, true, false, true, false],
  )
})
