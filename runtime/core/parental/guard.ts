import type { Channel } from '../../protocol/channels.ts'
import type { Block } from '../../protocol/viewing.ts'
import { tripletKey, tripletOf } from '../channels/identity.ts'
import type { Receiver } from '../resources/receiver.ts'
import type { Clearance } from '../viewing/availability.ts'
import { RatingWatch, type RatingSources } from './rating-watch.ts'
import { exceeds, gradesOf, hasLimits, reaches, type Grade } from './ratings.ts'
import type { Rules } from './rules.ts'

interface Watched {
  channel: Channel
  receiver: Receiver
  ratings?: RatingWatch
  isBlocked?: boolean
  unsubscribe(): void
}

/** Decides whether one session may decode its channel, or one channel be held ready. */
export class Guard {
  #watched: Watched | undefined
  /** The grades are those that were on when the PIN was given. It outlasts a change of tuner or frequency. */
  #unblocked: { channelId: string; grades: Grade[] } | undefined

  constructor(
    private readonly rules: Rules,
    private readonly sources: RatingSources,
    private readonly country: string,
    private readonly decided: (clearance: Clearance) => void,
  ) {}

  start(channel: Channel, receiver: Receiver): void {
    this.keepUnblockFor(channel.id)
    this.#watched = { channel, receiver, unsubscribe: receiver.on('multiplex', () => this.review()) }
    this.review()
  }

  stop(): void {
    this.#watched?.unsubscribe()
    this.#watched?.ratings?.stop()
    this.#watched = undefined
  }

  /** Does nothing unless it is blocked, so that nothing is allowed unseen. */
  unblock(): void {
    if (!this.#watched?.isBlocked) return
    const grades = [...(this.#unblocked?.grades ?? []), ...this.#programmes().flat()]
    this.#unblocked = { channelId: this.#watched.channel.id, grades }
    this.review()
  }

  forgetUnblock(): void {
    this.#unblocked = undefined
  }

  review(): void {
    const watched = this.#watched
    if (!watched) return
    const { isControlled, limits } = this.rules
    if (isControlled && hasLimits(limits)) {
      watched.ratings ??= new RatingWatch(this.sources, watched.channel, watched.receiver, () => this.review())
    } else {
      watched.ratings?.stop()
      watched.ratings = undefined
    }
    const clearance = isControlled ? this.#judge(watched) : 'allowed'
    watched.isBlocked = typeof clearance === 'object'
    this.decided(clearance)
  }

  keepUnblockFor(channelId: string | undefined): void {
    if (channelId !== this.#unblocked?.channelId) this.forgetUnblock()
  }

  #judge({ channel, receiver: { multiplex }, ratings }: Watched): Clearance {
    const service = multiplex?.services.find(({ serviceId }) => serviceId === channel.serviceId)
    const received = multiplex && service && tripletOf(multiplex, service)
    // Another multiplex may have taken the frequency, and with it the service id.
    const isUsurped = received && tripletKey(received) !== tripletKey(channel)
    const isLocked =
      this.rules.isLocked(channel) ||
      (isUsurped && this.rules.isLocked({ ...channel, ...received, id: '', number: '' }))
    if (isLocked && !this.#unblocked) return { reason: 'channel' }
    const block = ratings && this.#blockByRating(ratings.isSettled)
    if (block) return block
    if (ratings && !ratings.isSettled) return 'checking'
    // Until the PMT says otherwise, the stored PIDs may have passed to a service that is blocked.
    return (ratings || this.rules.hasLocks) && !service?.programme ? 'checking' : 'allowed'
  }

  #blockByRating(isSettled: boolean): Block | undefined {
    const { limits } = this.rules
    const grades = this.#programmes().flat()
    const isUnblocked = (grade: Grade): boolean | undefined =>
      this.#unblocked?.grades.some((allowed) => reaches(allowed, grade))
    const excess = grades.find((grade) => exceeds(grade, limits) && !isUnblocked(grade))
    if (excess) return { reason: 'rating', rating: excess.name }
    const isUnrated = !grades.length || this.#programmes().some(({ length }) => !length)
    return isUnrated && isSettled && limits.blocksUnrated && !this.#unblocked ? { reason: 'unrated' } : undefined
  }

  #programmes(): Grade[][] {
    return (this.#watched?.ratings?.programmes ?? []).map((ratings) => gradesOf(ratings, this.country))
  }
}
