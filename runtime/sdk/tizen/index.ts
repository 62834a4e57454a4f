// The global `tizen`.

import { WebAPIException } from './errors.ts'
import { TZDate, TimeDuration, time } from './time.ts'
import { tvchannel } from './tvchannel.ts'
import { tvwindow } from './tvwindow.ts'

const CAPABILITIES = new Map<string, boolean | number | string>([
  ['http://tizen.org/feature/tv.tuner', true],
  ['http://tizen.org/feature/tv.pip', true],
  ['http://tizen.org/feature/profile', 'TV'],
  ['http://tizen.org/feature/screen.width', 1920],
  ['http://tizen.org/feature/screen.height', 1080],
])

const systeminfo = {
  getCapability(key: string): boolean | number | string {
    const value = CAPABILITIES.get(key)
    if (value === undefined) throw new WebAPIException('NotSupportedError', 'There is no such capability')
    return value
  },
}

export const tizen = { tvchannel, tvwindow, time, systeminfo, TZDate, TimeDuration }
export { WebAPIException }
