import { coreEvents } from '../connection.ts'

const SystemDate = Date
let offsetMs = 0
coreEvents.on('clock', (clock) => (offsetMs = clock.offsetMs))

const now = (): number => SystemDate.now() + offsetMs

/** `Date`, on the TV's clock. */
export const TvDate = new Proxy(SystemDate, {
  construct: (target, args, newTarget) => Reflect.construct(target, args.length ? args : [now()], newTarget) as object,
  apply: () => new SystemDate(now()).toString(),
  get: (target, key) => (key === 'now' ? now : (Reflect.get(target, key) as unknown)),
})
