// Pixels live outside V8's heap, so it lets some 60 MB of dead ones gather before it looks. A TV cannot spare that.

import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'

const MAX_GARBAGE_BYTES = 4 << 20

setFlagsFromString('--expose-gc')
const collect = runInNewContext('gc') as (options: { type: 'minor' }) => void
// While a flag is changed, V8 refuses all cached code, and each app's thread would compile Node's modules anew.
setFlagsFromString('--no-expose-gc')
let garbageBytes = 0

/** Notes short-lived buffers that have been dropped, and now and then frees them all, which takes under a millisecond. */
export function collectGarbage(bytes: number): void {
  garbageBytes += bytes
  if (garbageBytes < MAX_GARBAGE_BYTES) return
  garbageBytes = 0
  collect({ type: 'minor' })
}
