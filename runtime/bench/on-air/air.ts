// `tv.air`: puts built multiplexes on the air of a running TV.

import type { TvLink } from '../link.ts'
import { BuiltMultiplex, type Multiplex } from './multiplex.ts'

export interface Air {
  /** Puts it at the first free frequency, and scans that, so its channels can be tuned. */
  add(multiplex: Multiplex): Promise<void>
}

/** @internal */
export function airOver(link: TvLink): Air {
  return {
    async add(multiplex) {
      const built = BuiltMultiplex.from(multiplex)
      if (built.isAttachedTo(link)) throw new Error("The multiplex is on this TV's air already")
      const { path } = built
      const index = await link.control.call('addMultiplex', { path: await link.place(path) })
      await built.attach(link, index, path)
    },
  }
}
