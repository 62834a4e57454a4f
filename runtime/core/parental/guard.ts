import type { Boot } from '../../protocol/core.ts'
import type { Block } from '../../protocol/viewing.ts'
import type { Clearance } from '../viewing/availability.ts'
import { exceeds, gradesOf, hasLimits, reaches, type Grade } from './ratings.ts'
import type { Rules } from './rules.ts'
import type { Subject } from './subjects.ts'

/** Decides whether one session may decode what it shows, or one channel be held ready. */
export class Guard {
  #subject: Subject | undefined
  #isBlocked = false
  #unwatch: (() => void) | undefined
  /** The grades are those that were on when the PIN was given. It outlasts a change of tuner or frequency. */
  #unblocked: { key: string; grades: Grade[] } | undefined

  constructor(
    private readonly rules: Rules,
    private readonly boot: Pick<Boot, 'country'>,
    private readonly decided: (clearance: Clearance) => void,
  ) {}

  start(subject: Subject): void {
    this.stop()
    this.keepUnblockFor(subject.key)
    this.#subject = subject
    this.#unwatch = subject.watch?.(() => this.review())
    this.review()
  }

  stop(): void {
    this.#unwatch?.()
    this.#unwatch = undefined
    this.#subject = undefined
  }

  /** Does nothing unless it is blocked, so that nothing is allowed unseen. */
  unblock(): void {
    if (!this.#subject || !this.#isBlocked) return
    const grades = [...(this.#unblocked?.grades ?? []), ...this.#programmes().flat()]
    this.#unblocked = { key: this.#subject.key, grades }
    this.review()
  }

  forgetUnblock(): void {
    this.#unblocked = undefined
  }

  review(): void {
    const subject = this.#subject
    if (!subject) return
    const clearance = this.rules.isControlled ? this.#judge(subject) : 'allowed'
    this.#isBlocked = typeof clearance === 'object'
    this.decided(clearance)
  }

  keepUnblockFor(key: string | undefined): void {
    if (key !== this.#unblocked?.key) this.forgetUnblock()
  }

  #judge(subject: Subject): Clearance {
    if (subject.isLocked() && !this.#unblocked) return { reason: 'channel' }
    const ratings = hasLimits(this.rules.limits) ? subject.ratings() : undefined
    const block = ratings && this.#blockByRating(ratings.isSettled)
    if (block) return block
    if (ratings && !ratings.isSettled) return 'checking'
    return (ratings || this.rules.hasLocks) && !subject.isIdentified() ? 'checking' : 'allowed'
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
    const rated = hasLimits(this.rules.limits) ? this.#subject?.ratings() : undefined
    return (rated?.programmes ?? []).map((ratings) => gradesOf(ratings, this.boot.country))
  }
}
