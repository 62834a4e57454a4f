import type { SessionView } from '../../protocol/viewing.ts'
import { coreEvents, runCallback } from '../connection.ts'
import { toLong } from './arguments.ts'
import { checkPrivilege } from './errors.ts'
import { MAIN_SESSION, mainSession } from './tuning.ts'

let lastId = 0

/** Listeners to one fact about the main session. `factOf` gives undefined while it is not known. */
export class Listeners {
  readonly #subscriptions = new Map<number, () => void>()

  constructor(
    private readonly factOf: (view: SessionView) => string | undefined,
    private readonly presumed?: string,
  ) {}

  add(listener: (view: SessionView) => unknown): number {
    const current = mainSession()
    let known = (current && this.factOf(current)) ?? this.presumed
    const take = (view: SessionView): void => {
      const fact = view.id === MAIN_SESSION ? this.factOf(view) : undefined
      if (fact === undefined || fact === known) return
      known = fact
      runCallback(() => listener(view))
    }
    this.#subscriptions.set(++lastId, coreEvents.on('session', take))
    return lastId
  }

  /** False if there is no such listener. */
  remove(id: unknown): boolean {
    checkPrivilege()
    this.#subscriptions.get(toLong(id))?.()
    return this.#subscriptions.delete(toLong(id))
  }
}
