// What a guard judges: a channel, live or time-shifted, or a recording.

import type { Channel } from '../../protocol/channels.ts'
import type { Service } from '../../protocol/multiplex.ts'
import type { Recording } from '../../protocol/recordings.ts'
import type { Rating } from '../../protocol/tables.ts'
import type { SessionView } from '../../protocol/viewing.ts'
import { tripletKey, tripletOf } from '../channels/identity.ts'
import type { Receiver } from '../resources/receiver.ts'
import type { Content } from '../viewing/feed.ts'
import { RatingWatch, type RatingSources } from './rating-watch.ts'
import type { Rules } from './rules.ts'

/** Above the programmes of any time-shift buffer. What is older is merged, so that none of its ratings is forgotten. */
const MAX_CHANGES = 256

export interface Rated {
  /** The ratings of each programme that may be shown. */
  programmes: Rating[][]
  /** There is nothing more to wait for. */
  isSettled: boolean
}

export interface Subject {
  /** An unblocking lasts while this stays the same. */
  readonly key: string
  isLocked(): boolean
  /** Its packets are known to be its own. */
  isIdentified(): boolean
  ratings(): Rated
  /** Returns the function that stops it. */
  watch?(changed: () => void): () => void
}

const recordingKey = (id: number): string => `recording ${id}`

export function keyOf({ channel, recording }: SessionView): string | undefined {
  return recording === undefined ? channel?.id : recordingKey(recording)
}

export function recordingSubject(rules: Rules, { id, channel, ratings }: Recording): Subject {
  return {
    key: recordingKey(id),
    isLocked: () => rules.wasLocked(channel),
    isIdentified: () => true,
    // Each stands alone, or one programme's local rating would hide another's foreign one.
    ratings: () => ({ programmes: ratings.map((rating) => [rating]), isSettled: true }),
  }
}

export class ChannelSubject implements Subject {
  readonly key: string
  #watch: RatingWatch | undefined
  #changed: (() => void) | undefined
  /** Each holds until the next, by the monotonic clock. */
  readonly #history: { sinceMs: number; programmes: Rating[][] }[] = []

  constructor(
    private readonly rules: Rules,
    private readonly sources: RatingSources,
    private readonly channel: Channel,
    private readonly receiver: Receiver,
    /** Absent for a channel that is only held ready. */
    private readonly session?: { readonly content: Content | undefined },
  ) {
    this.key = channel.id
  }

  watch(changed: () => void): () => void {
    this.#changed = changed
    const unsubscribe = this.receiver.on('multiplex', changed)
    // A limit that is set later holds for what is already in the buffer.
    if (this.session) this.#live()
    return () => {
      unsubscribe()
      this.#watch?.stop()
    }
  }

  isLocked(): boolean {
    const { rules, channel } = this
    const { multiplex } = this.receiver
    const service = this.#service
    const received = multiplex && service && tripletOf(multiplex, service)
    if (rules.isLocked(channel)) return true
    // Another multiplex may have taken the frequency, and with it the service id.
    if (!received || tripletKey(received) === tripletKey(channel)) return false
    return rules.isLocked({ ...channel, ...received, id: '', number: '' })
  }

  /** Until the PMT says otherwise, the stored PIDs may have passed to a service that is blocked. */
  isIdentified(): boolean {
    return Boolean(this.session?.content ?? this.#service?.programme)
  }

  ratings(): Rated {
    const live = this.#live()
    const aired = this.session?.content?.aired
    const history = this.#history
    if (!aired || !history.length) return live
    // The first entry stands also for the moments before it was known.
    const shown = history.filter(
      ({ sinceMs }, at) => (at === 0 || sinceMs <= aired.toMs) && (history[at + 1]?.sinceMs ?? Infinity) > aired.fromMs,
    )
    return { programmes: shown.flatMap(({ programmes }) => (programmes.length ? programmes : [[]])), isSettled: true }
  }

  get #service(): Service | undefined {
    return this.receiver.multiplex?.services.find(({ serviceId }) => serviceId === this.channel.serviceId)
  }

  #live(): Rated {
    return (this.#watch ??= new RatingWatch(this.sources, this.channel, this.receiver, () => {
      this.#note()
      this.#changed?.()
    }))
  }

  #note(): void {
    const { programmes, isSettled } = this.#live()
    const history = this.#history
    if (!isSettled || JSON.stringify(programmes) === JSON.stringify(history.at(-1)?.programmes)) return
    history.push({ sinceMs: this.sources.port.monotonicMs, programmes })
    if (history.length <= MAX_CHANGES) return
    const oldest = history.splice(0, 2).flatMap((entry) => entry.programmes)
    const distinct = new Map(oldest.map((ratings) => [JSON.stringify(ratings), ratings]))
    history.unshift({ sinceMs: 0, programmes: [...distinct.values()].slice(-MAX_CHANGES) })
  }
}
