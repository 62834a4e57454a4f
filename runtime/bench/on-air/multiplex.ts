// `createMultiplex`: a multiplex that a test builds, and changes while TVs receive it.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileError } from '../../host/files.ts'
import { cableAlert } from '../generator/alerts.ts'
import { ATSC_BASE_PID } from '../generator/atsc.ts'
import { DAY_MS } from '../generator/fields.ts'
import { PID, tdt } from '../generator/tables.ts'
import type { TvLink } from '../link.ts'
import { checkAlert, checkMultiplex, checkService } from './checks.ts'
import { guideSections, placeProgrammes, withOverrun, type Listing, type Programme } from './listings.ts'
import type { AlertOptions, MultiplexOptions, ServiceChanges } from './options.ts'
import { buildStream, NETWORK_ID, type StreamService } from './stream.ts'

const TABLE_PERIOD_MS = 500

/** Each change resolves when it is on the air of every TV that has the multiplex. A service is named by its number. */
export interface Multiplex {
  /** What is left out stays. New tracks make a new PMT, and `isScrambled` starts or stops the scrambling. */
  change(service: number, changes: ServiceChanges): Promise<void>
  /** Makes the programme of this title longer, and puts off those after it. */
  overrun(service: number, title: string, byMs: number): Promise<void>
  /** Gives the programme of this title a rating, from 4 to 18; null takes it away. */
  rate(service: number, title: string, minAge: number | null): Promise<void>
  /** Sends an emergency alert, in place of any before it. */
  alert(alert: AlertOptions): Promise<void>
  /** Writes it as it is now to a transport stream file, which loops. */
  save(path: string): void
}

interface State {
  services: (StreamService & { programmes: Programme[] })[]
  /** Of the stream's own tables. */
  version: number
  /** The stream without its guide, time and alert, which each TV's transmitter adds. */
  path: string
  alert?: Uint8Array
}

let scratch: string | undefined
let fileCount = 0

/** It lasts as long as the process, as drivers that restart read it again. */
function scratchFile(bytes: Uint8Array): string {
  if (scratch === undefined) {
    const folder = (scratch = mkdtempSync(join(tmpdir(), 'yagi-air-')))
    process.on('exit', () => rmSync(folder, { recursive: true, force: true }))
  }
  const path = join(scratch, `${++fileCount}.ts`)
  writeFileSync(path, bytes)
  return path
}

/** @internal */
export class BuiltMultiplex implements Multiplex {
  readonly #transportStreamId: number
  #state: State
  #lastEventId = 0
  #lastAlertId = 0
  #sending: Promise<unknown> = Promise.resolve()
  /** For each TV, where this is among the multiplexes on its air, and the file that it has. */
  readonly #receivers = new Map<TvLink, { index: number; path: string }>()

  static from(multiplex: Multiplex): BuiltMultiplex {
    if (multiplex instanceof BuiltMultiplex) return multiplex
    throw new TypeError('A multiplex must come from createMultiplex; give files as `captures`')
  }

  constructor(options: MultiplexOptions) {
    const checked = checkMultiplex(options)
    const numbers = checked.services.map(({ number }) => number)
    const doubled = numbers.find((number, index) => numbers.indexOf(number) < index)
    if (doubled) throw new RangeError(`Two services have the number ${doubled}`)
    this.#transportStreamId = checked.transportStreamId ?? numbers[0] ?? 1
    const services = checked.services.map((service) => ({ ...service, programmes: this.#place(service.programmes) }))
    this.#state = { services, version: 0, path: scratchFile(this.#build(services, 0)) }
    this.#guide(this.#state)
  }

  get path(): string {
    return this.#state.path
  }

  isAttachedTo(link: TvLink): boolean {
    return this.#receivers.has(link)
  }

  /** For a TV that has had `path` put on its air, as its multiplex number `index`. */
  async attach(link: TvLink, index: number, path = this.path): Promise<void> {
    this.#receivers.set(link, { index, path })
    await this.#send()
  }

  async change(number: number, changes: ServiceChanges): Promise<void> {
    const old = this.#service(number)
    const given = Object.entries(changes).filter(([, value]) => value !== undefined)
    const checked = checkService({ ...old, programmes: [], ...Object.fromEntries(given), number })
    const programmes = changes.programmes ? this.#place(checked.programmes) : old.programmes
    const services = this.#with({ ...checked, programmes })
    if (given.every(([name]) => name === 'programmes')) return this.#adopt({ services })
    const version = this.#state.version + 1
    return this.#adopt({ services, version, path: scratchFile(this.#build(services, version)) })
  }

  async overrun(number: number, title: string, byMs: number): Promise<void> {
    if (!Number.isInteger(byMs / 1000) || byMs <= 0 || byMs > DAY_MS)
      throw new RangeError('An overrun must be whole seconds, in milliseconds, from a second to a day')
    const service = this.#service(number)
    const programmes = withOverrun(service.programmes, this.#programme(number, title), byMs)
    return this.#adopt({ services: this.#with({ ...service, programmes }) })
  }

  async rate(number: number, title: string, minAge: number | null): Promise<void> {
    if (minAge !== null && !(Number.isInteger(minAge) && minAge >= 4 && minAge <= 18))
      throw new RangeError('A rating must be an age from 4 to 18, or null')
    const [service, rated] = [this.#service(number), this.#programme(number, title)]
    const programmes = service.programmes.map((one) => (one === rated ? { ...one, minAge: minAge ?? undefined } : one))
    return this.#adopt({ services: this.#with({ ...service, programmes }) })
  }

  async alert(options: AlertOptions): Promise<void> {
    const { durationMs = 0, ...alert } = checkAlert(options)
    const remainingSeconds = Math.round(durationMs / 1000)
    return this.#adopt({
      alert: cableAlert({ ...alert, eventId: ++this.#lastAlertId, eventCode: 'CEM', remainingSeconds }),
    })
  }

  save(path: string): void {
    const { services, version, alert } = this.#state
    const tables = [
      { pid: PID.time, sections: [tdt(Date.now())] },
      { pid: PID.eit, sections: this.#guide(this.#state) },
      ...(alert ? [{ pid: ATSC_BASE_PID, sections: [alert] }] : []),
    ].map((table) => ({ ...table, periodMs: TABLE_PERIOD_MS }))
    const stream = buildStream({ transportStreamId: this.#transportStreamId, services }, version, tables)
    try {
      writeFileSync(path, stream)
    } catch (error) {
      throw fileError(`write ${path}`, error)
    }
  }

  #service(number: number): State['services'][number] {
    const service = this.#state.services.find((one) => one.number === number)
    if (!service) throw new RangeError(`The multiplex has no service with the number ${JSON.stringify(number)}`)
    return service
  }

  #programme(number: number, title: string): Programme {
    const [programme, ...others] = this.#service(number).programmes.filter((one) => one.title === title)
    if (programme && !others.length) return programme
    throw new RangeError(`Service ${number} has ${programme ? 'more than one' : 'no'} programme called "${title}"`)
  }

  #with(changed: State['services'][number]): State['services'] {
    return this.#state.services.map((service) => (service.number === changed.number ? changed : service))
  }

  #place(programmes: Parameters<typeof placeProgrammes>[0]): Programme[] {
    const placed = placeProgrammes(programmes, Date.now(), this.#lastEventId + 1)
    this.#lastEventId += placed.length
    return placed
  }

  #build(services: StreamService[], version: number): Buffer {
    return buildStream({ transportStreamId: this.#transportStreamId, services }, version)
  }

  #listings({ services }: State): Listing[] {
    const ids = { transportStreamId: this.#transportStreamId, originalNetworkId: NETWORK_ID }
    return services.map(({ number, programmes }) => ({ ...ids, serviceId: number, programmes }))
  }

  /** Throws if the programmes do not fit in an EIT. */
  #guide(state: State): Buffer[] {
    return guideSections(this.#listings(state), Date.now(), state.version)
  }

  /** A change that is refused leaves all as it was. */
  #adopt(changes: Partial<State>): Promise<void> {
    const state = { ...this.#state, ...changes }
    this.#guide(state)
    this.#state = state
    return this.#send()
  }

  /** Changes reach the air in the order that they were made. */
  async #send(): Promise<void> {
    const state = this.#state
    const sending = this.#sending.then(() =>
      Promise.all([...this.#receivers.keys()].map((to) => this.#sendTo(to, state))),
    )
    this.#sending = sending.catch(() => {})
    await sending
  }

  async #sendTo(link: TvLink, state: State): Promise<void> {
    const receiver = this.#receivers.get(link)
    if (!receiver) return
    try {
      const path = receiver.path === state.path ? undefined : await link.place(state.path)
      await link.control.call('transmit', {
        index: receiver.index,
        path,
        listings: this.#listings(state),
        alert: state.alert,
      })
      receiver.path = state.path
    } catch (error) {
      // A TV that has been stopped is no concern of the others.
      if (!(error instanceof Error && error.name === 'AbortError')) throw error
      this.#receivers.delete(link)
    }
  }
}

export function createMultiplex(options: MultiplexOptions): Multiplex {
  return new BuiltMultiplex(options)
}
