import type { Basis } from '../basis.ts'
import type { Power } from '../power/power.ts'
import type { Screen } from '../viewing/screen.ts'
import { Job, MAX_OVERRUN_MS, type Phase, type Workshop } from './job.ts'
import { ASK_AHEAD_MS, TunerQuestion } from './tuner-question.ts'

/** Nothing tells when the system's clock is set. */
const RECHECK_MS = 60_000
/** Less is the drift of one clock against the other. */
const JUMP_MS = 2000

/** Starts and stops the recordings. Each review works from the clock as it is, so no jump can strand a timer. */
export class Scheduler {
  readonly question: TunerQuestion
  readonly #jobs = new Map<number, Job>()
  /** The TV's clock less the monotonic one, at the last review. */
  #epochMs: number
  #isReviewDue = false
  #cancelTimer: (() => void) | undefined
  #letSleep: (() => void) | undefined
  /** Null until the alarm of an earlier run has been replaced. */
  #wakeAtMs: number | undefined | null = null

  constructor(
    private readonly workshop: Workshop & Pick<Basis, 'arbiter' | 'boot' | 'clients'>,
    screen: Screen,
    private readonly power: Power,
  ) {
    const { port, arbiter, clients, guide, library, source } = workshop
    this.question = new TunerQuestion(clients, screen, source)
    this.#epochMs = guide.clock.nowMs - port.monotonicMs
    for (const { id, state } of library.all) {
      if (state === 'stopped') continue
      const isUnbroken = workshop.boot.handover?.recordings.includes(id)
      const job = new Job(workshop, id, this.review, isUnbroken ? guide.clock.nowMs : undefined)
      this.#jobs.set(id, job)
      if (state === 'recording' && !isUnbroken) job.noteFault('interrupted')
    }
    library.on('fault', ({ recording, fault }) => this.#jobs.get(recording.id)?.fail(fault))
    guide.clock.on('changed', this.review)
    guide.on('nowNext', this.review)
    arbiter.on('changed', this.review)
    this.review()
  }

  /** It comes after the work in hand, and once for all of it. */
  readonly review = (): void => {
    if (this.#isReviewDue) return
    this.#isReviewDue = true
    this.workshop.port.detach(
      Promise.resolve().then(() => {
        this.#isReviewDue = false
        this.#review()
      }),
    )
  }

  add(id: number, isInstant: boolean): void {
    this.#followClock()
    this.#jobs.set(id, new Job(this.workshop, id, this.review, this.workshop.guide.clock.nowMs, isInstant))
    this.review()
  }

  /** Resolves when its tape is closed. */
  async stop(id: number): Promise<void> {
    const job = this.#jobs.get(id)
    this.#jobs.delete(id)
    this.review()
    await job?.finish()
  }

  /** For an entry that is about to be removed. One that has not started is not told as stopped first. */
  async cancel(id: number): Promise<void> {
    if (!this.#jobs.get(id)?.isUnderWay) this.#jobs.delete(id)
    await this.stop(id)
  }

  #review(): void {
    const { clock } = this.workshop.guide
    const { nowMs } = clock
    this.#followClock()
    for (const [id, { entry }] of this.#jobs) if (entry.state === 'stopped') this.#jobs.delete(id)
    // A restored time may be days behind. Until the time is heard, only what was already going on goes on.
    const isTimeKnown = clock.isSet
    const jobs = [...this.#jobs.values()].filter(
      (job) => isTimeKnown || job.isInstant || job.entry.state === 'recording',
    )
    const near: Job[] = []
    for (const job of jobs) {
      if (job.entry.startMs - nowMs <= MAX_OVERRUN_MS) job.listen(nowMs)
      const phase = job.phaseAt(nowMs)
      if (phase === 'over') this.#end(job)
      else if (phase !== 'early' || job.opensMs - nowMs <= ASK_AHEAD_MS) near.push(job)
      else if (isTimeKnown) job.suspend()
      else job.start(nowMs)
    }
    this.#shareTuners(
      near.sort((a, b) => a.opensMs - b.opensMs),
      nowMs,
    )
    this.#plan(nowMs, isTimeKnown)
  }

  /** "Record now" keeps its length when the clock jumps, unless its programme's times are by the new clock. */
  #followClock(): void {
    const { port, guide } = this.workshop
    const jumpMs = guide.clock.nowMs - port.monotonicMs - this.#epochMs
    this.#epochMs += jumpMs
    for (const job of this.#jobs.values())
      if (job.isInstant && Math.abs(jumpMs) > (job.entry.event ? MAX_OVERRUN_MS : JUMP_MS))
        job.shift(Math.round(jumpMs))
  }

  #end(job: Job): void {
    if (job.entry.disk === undefined) job.noteFault('missed')
    this.workshop.port.detach(this.stop(job.id))
  }

  /** Padding gives way to any programme. */
  #shareTuners(near: Job[], nowMs: number): void {
    const held = this.question.review(near, nowMs)
    const inPhase = (phase: Phase): Job[] => near.filter((job) => job.phaseAt(nowMs) === phase)
    const admitted = inPhase('programme').filter((job) => !held.includes(job))
    const padding = inPhase('padding').filter((job) => !held.includes(job))
    for (const job of held) if (job.isDeclined && job.phaseAt(nowMs) === 'programme') job.noteFault('no-tuner')
    for (const job of admitted) job.noteFault()
    for (const job of padding.sort((a, b) => Number(b.isUnderWay) - Number(a.isUnderWay))) {
      const { source } = this.workshop
      const wanted = [...admitted, job].map(({ entry }) => entry.channel.id)
      const fits = source.fits(wanted.filter((id) => source.competes(id, job.entry.channel.id)))
      if (nowMs >= job.entry.endMs && !(fits && job.isUnderWay)) this.#end(job)
      else if (fits) admitted.push(job)
      else job.suspend()
    }
    for (const job of admitted) job.start(nowMs)
  }

  #plan(nowMs: number, isTimeKnown: boolean): void {
    const jobs = [...this.#jobs.values()]
    const firstMs = Math.min(...jobs.map((job) => (job.isUnderWay ? -Infinity : job.opensMs)))
    const isBusy = isTimeKnown ? firstMs <= nowMs : firstMs === -Infinity
    const wakeAtMs = Number.isFinite(firstMs) && !isBusy ? firstMs : undefined
    // The alarm is set before the TV is let sleep.
    if (isBusy) this.#letSleep ??= this.power.stayAwake()
    if (wakeAtMs !== this.#wakeAtMs) this.power.wakeAt((this.#wakeAtMs = wakeAtMs))
    if (!isBusy) {
      this.#letSleep?.()
      this.#letSleep = undefined
    }
    const momentsMs = jobs.flatMap((job) => [job.opensMs - ASK_AHEAD_MS, ...job.momentsMs])
    const nextMs = [firstMs, this.question.endsMs, ...momentsMs].reduce(
      (soonest, atMs) => (atMs > nowMs ? Math.min(soonest, atMs) : soonest),
      nowMs + RECHECK_MS,
    )
    this.#cancelTimer?.()
    this.#cancelTimer = jobs.length ? this.workshop.port.after(nextMs - nowMs, this.review) : undefined
  }
}
