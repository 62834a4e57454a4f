import type { Broadcast } from '../../host/air/broadcast.ts'

export function demoBroadcast(): Broadcast {
  throw new Error('The demo broadcast is not built; name a capture')
}
