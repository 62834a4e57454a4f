import type { Feed } from '../viewing/feed.ts'
import type { InputApps } from './input-apps.ts'
import type { Registry } from './registry.ts'

/** What other subjects need of inputs. */
export interface Inputs {
  registry: Registry
  apps: InputApps
  /** The kinds of picture that other subjects bring. */
  pictures: { passthrough?: (port: string, app: string) => Feed }
}
