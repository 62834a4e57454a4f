// Which of a playlist's channels each channel of a guide is.

import type { Triplet } from '../../protocol/tables.ts'
import { fold } from '../guide/words.ts'
import type { Entry } from './m3u.ts'
import { detached } from './text.ts'

/** What lists add to a name: "UK: ", "(1080p)", "[Geo-blocked]", "HD". */
const DECORATION = /^[A-Z]{2,3} ?[:|]|\(\d+[pi]\)|\[[^[\]]*\]|\b(?:[SHF]|FH|UH)D\b|\b(?:4K|HEVC|H\.?26[45])\b/gi

type Names = Pick<Entry, 'name' | 'guideId' | 'guideName' | 'shiftMs'>

export interface Subscriber {
  service: Triplet
  shiftMs: number
  /** The guide's channel that it follows, and how well that matches: lower is better. */
  follows?: string
  rank: number
  hasProgrammes: boolean
}

/** A plus counts, as "One +1" and "One+" are not "One 1" and "One". */
const plain = (name: string): string => fold(name.replaceAll('+', 'plus')).replaceAll(' ', '')
const bare = (name: string): string => plain(name.replace(DECORATION, ''))

/** One subscriber stands for itself, as most lists would hold just one and there are tens of thousands. */
class Index {
  readonly #map = new Map<string, Subscriber | Subscriber[]>()

  add(key: string | undefined, subscriber: Subscriber): void {
    if (!key) return
    const known = this.#map.get(key)
    if (Array.isArray(known)) known.push(subscriber)
    else if (known !== subscriber) this.#map.set(key, known ? [known, subscriber] : subscriber)
  }

  get(key: string): Subscriber[] {
    const known = this.#map.get(key) ?? []
    return Array.isArray(known) ? known : [known]
  }

  take(key: string): Subscriber[] {
    const subscribers = this.get(key)
    this.#map.delete(key)
    return subscribers
  }
}

/** By id, then by name, then by name without its decorations. Of equal matches, the guide's first stands. */
export class Matcher {
  readonly subscribers: Subscriber[] = []
  readonly #byId = new Index()
  readonly #byName = new Index()
  readonly #byBareName = new Index()
  readonly #following = new Index()

  /** `onMoved` is told of a channel that has programmes already when a better match for it turns up. */
  constructor(private readonly onMoved: (service: Triplet) => void) {}

  add({ name, guideId, guideName, shiftMs = 0 }: Names, service: Triplet): void {
    const subscriber: Subscriber = { service, shiftMs, follows: undefined, rank: Infinity, hasProgrammes: false }
    this.subscribers.push(subscriber)
    this.#byId.add(guideId?.toLowerCase(), subscriber)
    for (const known of guideName && guideName !== name ? [guideName, name] : [name]) {
      const [whole, shorter] = [plain(known), bare(known)]
      this.#byName.add(whole, subscriber)
      if (shorter !== whole) this.#byBareName.add(shorter, subscriber)
    }
  }

  /** Takes in a <channel>. */
  meet(id: string, names: string[]): void {
    const key = id.normalize().toLowerCase()
    this.#offer(key, this.#byId.take(key), 0)
    for (const name of names) {
      const [whole, shorter] = [plain(name), bare(name)]
      const namesakes = this.#byName.take(whole)
      this.#offer(key, namesakes, 1)
      this.#offer(key, this.#byBareName.take(shorter), 2)
      if (shorter !== whole) this.#offer(key, this.#unmatchedNamed(shorter), 2)
    }
  }

  /** A programme's channel need not have been declared. */
  followersOf(id: string): Subscriber[] {
    const key = id.normalize().toLowerCase()
    this.#offer(key, this.#byId.take(key), 0)
    return this.#following.get(key).filter(({ follows }) => follows === key)
  }

  /** They stay in the index, since the guide may yet have their very name. */
  #unmatchedNamed(name: string): Subscriber[] {
    const namesakes = this.#byName.get(name)
    return namesakes.at(-1)?.rank === 2 ? [] : namesakes
  }

  #offer(key: string, subscribers: Subscriber[], rank: number): void {
    const kept = subscribers.length ? detached(key) : key
    for (const subscriber of subscribers) {
      if (subscriber.rank <= rank) continue
      subscriber.rank = rank
      if (subscriber.follows === key) continue
      if (subscriber.hasProgrammes) this.onMoved(subscriber.service)
      subscriber.follows = kept
      subscriber.hasProgrammes = false
      this.#following.add(kept, subscriber)
    }
  }
}
