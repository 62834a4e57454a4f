// The faults that a TV has been given, and their ending.

import type { Drivers } from '../../host/drivers/supervisor.ts'
import type { Television } from '../../host/television.ts'
import { CLEAR_SIGNAL, levelsOf, setFault, type Levels } from './effects.ts'
import type { ActiveFault, Fault } from './kinds.ts'
import { parseFault } from './parse.ts'

const FADE_STEP_MS = 100

const familyOf = ({ kind }: Fault): string => (kind === 'loseSignal' ? 'fade' : kind)

/** The multiplex, tuner or slot; undefined for all of them. */
function targetOf(fault: Fault): number | undefined {
  if (fault.kind === 'pullModule') return fault.slot ?? 0
  return 'frequencyHz' in fault ? fault.frequencyHz : 'tuner' in fault ? fault.tuner : undefined
}

function covers(fault: Fault, other: Fault): boolean {
  return familyOf(fault) === familyOf(other) && (targetOf(fault) ?? targetOf(other)) === targetOf(other)
}

const isOfDrivers = ({ kind }: Fault): boolean => kind.endsWith('Drivers')
const stopsDrivers = ({ kind }: Fault): boolean => kind === 'hangDrivers' || kind === 'killDrivers'

interface Entry {
  id: number
  fault: Fault
  /** How far a fade has come. */
  levels?: Levels
  fading?: NodeJS.Timeout
}

class Injector {
  #entries: Entry[] = []
  #lastId = 0
  #queue: Promise<unknown> = Promise.resolve()

  constructor(private readonly drivers: Drivers) {
    drivers.on('restarted', () => {
      this.#forget(({ fault }) => isOfDrivers(fault))
      // A fault whose module or multiplex the new drivers lack is over.
      for (const entry of this.#entries) this.#set(entry).catch(() => this.#forget((other) => other === entry))
    })
  }

  /** Checks a fault and gives it to the TV, in place of any like it on the same target. Gives its id. */
  apply(written: Fault): Promise<number> {
    return this.#inTurn(async () => {
      const fault = parseFault(written)
      const entry: Entry = { id: ++this.#lastId, fault }
      if (fault.kind === 'fade' && fault.overMs) entry.levels = this.#levelsAt(fault)
      await this.#set(entry)
      this.#forget((other) => covers(fault, other.fault))
      this.#entries.push(entry)
      if (fault.kind === 'fade' && fault.overMs) this.#fade(entry, levelsOf(fault), fault.overMs)
      return entry.id
    })
  }

  /** Ends one fault, or all. Dead or hung drivers have been replaced when it resolves. */
  clear(id?: number): Promise<void> {
    return this.#inTurn(async () => {
      const ending = this.#entries.filter((entry) => entry.id === (id ?? entry.id)).reverse()
      // Nothing else can be cleared in drivers that do not answer.
      ending.sort((a, b) => Number(stopsDrivers(b.fault)) - Number(stopsDrivers(a.fault)))
      for (const entry of ending) if (this.#entries.includes(entry)) await this.#end(entry)
    })
  }

  list(): ActiveFault[] {
    return this.#entries.map(({ id, fault }) => ({ ...fault, id }))
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(work)
    this.#queue = result.catch(() => {})
    return result
  }

  #set({ fault, levels }: Entry): Promise<unknown> {
    return setFault(this.drivers, { ...fault, ...levels }, true)
  }

  /** Sends the faults of this one's family again, oldest first, as they may overlap. */
  #restate(fault: Fault): Promise<unknown> {
    const family = this.#entries.filter((other) => familyOf(other.fault) === familyOf(fault))
    return Promise.all(family.map((other) => this.#set(other)))
  }

  async #end(entry: Entry): Promise<void> {
    const { fault } = entry
    this.#forget((other) => other === entry)
    try {
      await Promise.all([setFault(this.drivers, fault, false), stopsDrivers(fault) || this.#restate(fault)])
    } catch (error) {
      // The drivers have gone, and the next ones start without it.
      if (!(error instanceof Error && error.name === 'AbortError')) throw error
    }
  }

  #forget(isOver: (entry: Entry) => boolean): void {
    for (const entry of this.#entries.filter(isOver)) clearInterval(entry.fading)
    this.#entries = this.#entries.filter((entry) => !isOver(entry))
  }

  #levelsAt(fade: Fault): Levels {
    const last = this.#entries.findLast(({ fault }) => covers(fault, fade))
    return last ? (last.levels ?? levelsOf(last.fault.kind === 'fade' ? last.fault : {})) : CLEAR_SIGNAL
  }

  /** It counts steps and not time, so the levels are the same on every run. */
  #fade(entry: Entry, to: Levels, overMs: number): void {
    const from = entry.levels ?? CLEAR_SIGNAL
    const steps = Math.ceil(overMs / FADE_STEP_MS)
    let step = 0
    const now = (name: keyof Levels): number => Math.round(from[name] + ((to[name] - from[name]) * step) / steps)
    entry.fading = setInterval(() => {
      if (++step === steps) clearInterval(entry.fading)
      entry.levels = { strength: now('strength'), quality: now('quality') }
      // Drivers that are restarting are told when they are back.
      this.#restate(entry.fault).catch(() => {})
    }, overMs / steps).unref()
  }
}

const injectors = new WeakMap<Drivers, Injector>()

/** The one set of faults of this TV, whoever gives them. */
export function faultsOf({ drivers }: Pick<Television, 'drivers'>): Injector {
  const injector = injectors.get(drivers) ?? new Injector(drivers)
  injectors.set(drivers, injector)
  return injector
}
