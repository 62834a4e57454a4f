// Apps: what each level of trust allows, their life cycle, and the keys that reach them.

import type { Permission } from './api.ts'
import type { Trust } from './identity.ts'

/** The permissions that an app may hold. Whatever else it claims counts for nothing. */
export const ALLOWED: Record<Trust, readonly Permission[]> = {
  system: ['tv', 'scan', 'system'],
  installed: ['tv', 'scan'],
  broadcast: ['tv'],
}
