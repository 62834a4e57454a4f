import type { InputApps } from './input-apps.ts'
import type { Registry } from './registry.ts'

/** What other subjects need of inputs. */
export interface Inputs {
  registry: Registry
  apps: InputApps
  /** The names of the board's pass-through ports. */
  passthroughs: string[]
}
