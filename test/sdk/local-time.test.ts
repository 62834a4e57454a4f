import { runInNewContext } from 'node:vm'
import t from 'tap'
import { localise } from '../../runtime/sdk/web/local-time.ts'

const HOUR_MS = 3_600_000
const SPRING_MS = Date.UTC(2019, 2, 31, 1)
const AUTUMN_MS = Date.UTC(2019, 9, 27, 1)
const berlin = {
  offsetMs: HOUR_MS,
  changes: [
    { atMs: SPRING_MS, offsetMs: 2 * HOUR_MS },
    { atMs: AUTUMN_MS, offsetMs: HOUR_MS },
  ],
}
const AppDate: DateConstructor = runInNewContext('Date')
const { parse, argumentsOf } = localise(AppDate, () => berlin)

function describe(date: Date, argumentsFor: (args: unknown[]) => unknown, read: (text: string) => number) {
  const day = [date.getFullYear(), date.getMonth(), date.getDate()]
  const texts = [date.toISOString(), date.toISOString().slice(0, 10), date.toISOString().slice(0, 19), date.toString()]
  return [
    [...day, date.getDay(), date.getHours(), date.getTimezoneOffset(), date.toString().slice(0, 33)],
    [argumentsFor([...day, 2, 30]), ...texts.map(read), date.setHours(2, 30), date.setDate(date.getDate() + 1)],
  ]
}

t.test("around both changes of summer time, dates behave as Node's own do in that zone", async (t) => {
  const instants = [SPRING_MS, AUTUMN_MS].flatMap((ms) => [-25, -2, -1, -0.01, 0, 1, 22].map((h) => ms + h * HOUR_MS))
  process.env.TZ = 'Europe/Berlin'
  const expected = instants.map((ms) => describe(new Date(ms), (args) => +Reflect.construct(Date, args), Date.parse))
  process.env.TZ = 'America/New_York'
  t.same(
    instants.map((ms) => describe(new AppDate(ms), (args) => argumentsOf(args)[0], parse)),
    expected,
  )
})
