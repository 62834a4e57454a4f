import { askHost } from './host.ts'

let timeOrigin: number | undefined

export const performance = {
  /** Milliseconds since the app started, on a clock that is never set. */
  now: (): number => askHost('clock.elapsed', {}),
  get timeOrigin(): number {
    return (timeOrigin ??= Date.now() - performance.now())
  },
}
