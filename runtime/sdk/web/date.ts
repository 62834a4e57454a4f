import type { ClockView } from '../../protocol/guide.ts'
import { coreEvents } from '../connection.ts'
import { localise } from './local-time.ts'

const SystemDate = Date
let clock: ClockView = { offsetMs: 0, source: 'unknown' }
coreEvents.on('clock', (view) => (clock = view))

export const currentClock = (): ClockView => clock

const now = (): number => SystemDate.now() + clock.offsetMs
const { parse, argumentsOf } = localise(SystemDate, () => clock.zone)

/** `Date`, on the TV's clock and in its zone. */
export const TvDate = new Proxy(SystemDate, {
  construct: (target, args: unknown[], newTarget) =>
    Reflect.construct(target, args.length ? argumentsOf(args) : [now()], newTarget) as object,
  apply: () => new SystemDate(now()).toString(),
  get: (target, key) => (key === 'now' ? now : key === 'parse' ? parse : (Reflect.get(target, key) as unknown)),
})
