import type { ApplicationEntry, ServiceSignalling } from '../../protocol/signalling.ts'
import type { Triplet } from '../../protocol/tables.ts'
import { tripletKey } from '../channels/identity.ts'

/** Of all the services, as JSON. Those heard of longest ago are forgotten first. */
const MAX_CHARACTERS = 1 << 20

interface Heard {
  route?: number
  lists: Record<number, ApplicationEntry[]>
  /** The PIDs whose AIT has yet to come round on that route. Their lists are from an earlier time. */
  awaited: number[]
}

/** Each once, though several PIDs may carry it. */
function distinct(entries: ApplicationEntry[]): ApplicationEntry[] {
  return [...new Map(entries.map((one) => [`${one.type}.${one.organisationId}.${one.applicationId}`, one])).values()]
}

/** Remembers each service's broadcast applications, also once the tuner has left its multiplex. */
export class Signalled {
  readonly #known = new Map<string, string>()
  #characters = 0

  remember(route: number, { service, byPid }: ServiceSignalling): void {
    const key = tripletKey(service)
    const former = this.#recall(service).lists
    this.#forget(key)
    const heard: Heard = { route, lists: {}, awaited: [] }
    for (const pid of Object.keys(byPid).map(Number)) {
      heard.lists[pid] = byPid[pid] ?? former[pid] ?? []
      if (!byPid[pid]) heard.awaited.push(pid)
    }
    const json = JSON.stringify(heard)
    this.#known.set(key, json)
    this.#characters += json.length
    for (const oldest of this.#known.keys()) {
      if (this.#characters <= MAX_CHARACTERS) return
      this.#forget(oldest)
    }
  }

  lastReceived(service: Triplet): ApplicationEntry[] {
    return distinct(Object.values(this.#recall(service).lists).flat())
  }

  /** Only what has come by this route, as an app may have been killed since the last visit. */
  onAir(service: Triplet, route: number | undefined): { entries: ApplicationEntry[]; isComplete: boolean } {
    const heard = this.#recall(service)
    if (route === undefined || heard.route !== route) return { entries: [], isComplete: false }
    const fresh = Object.entries(heard.lists).flatMap(([pid, list]) =>
      heard.awaited.includes(Number(pid)) ? [] : list,
    )
    return { entries: distinct(fresh), isComplete: !heard.awaited.length }
  }

  #recall(service: Triplet): Heard {
    const json = this.#known.get(tripletKey(service))
    return json ? (JSON.parse(json) as Heard) : { lists: {}, awaited: [] }
  }

  #forget(key: string): void {
    this.#characters -= this.#known.get(key)?.length ?? 0
    this.#known.delete(key)
  }
}
