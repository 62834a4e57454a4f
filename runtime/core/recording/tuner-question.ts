import { NamedError } from '../../protocol/calls.ts'
import type { Clients } from '../clients/clients.ts'
import type { Screen } from '../viewing/screen.ts'
import type { CaptureSource } from './capture.ts'
import type { Job } from './job.ts'

export const ASK_AHEAD_MS = 60_000
/** The least time to answer in. A recording that is already due waits this long. */
const ANSWER_MS = 10_000

/** Asks the viewer before a recording takes the tuner that they are watching with. One question at a time. */
export class TunerQuestion {
  #asked: { job: Job; atMs: number } | undefined
  readonly #allowed = new WeakSet<Job>()

  constructor(
    private readonly clients: Clients,
    private readonly screen: Screen,
    private readonly source: CaptureSource,
  ) {
    clients.on('joined', (client) => {
      if (this.#asked && clients.may(client, 'system'))
        clients.send(client, 'tunerWanted', { recording: this.#asked.job.entry, atMs: this.#asked.atMs })
    })
  }

  get endsMs(): number {
    return this.#asked?.atMs ?? Infinity
  }

  /** Takes the jobs that are under way or nearly due, and gives those that must not start yet. */
  review(jobs: Job[], nowMs: number): Job[] {
    if (this.#asked && nowMs >= this.#asked.atMs && !this.#asked.job.isDeclined) this.#allowed.add(this.#asked.job)
    const watched = this.screen.sessions.flatMap(({ channel, view }) =>
      channel && view.tuner !== null ? channel.id : [],
    )
    const settled = jobs.filter((job) => job.hasClaim || this.#allowed.has(job))
    const held: Job[] = []
    for (const job of jobs.filter((other) => !settled.includes(other))) {
      const beside = settled
        .filter((other) => other.phaseAt(Math.max(nowMs, job.opensMs)) !== 'over')
        .map(({ entry }) => entry.channel.id)
        .filter((id) => this.source.competes(id, job.entry.channel.id))
      const wanted = [...beside, job.entry.channel.id]
      const { source } = this
      const disturbs =
        source.fits(wanted) && source.fits([...watched, ...beside]) && !source.fits([...watched, ...wanted])
      if (disturbs) held.push(job)
      else settled.push(job)
    }
    this.#ask(
      held.find(({ isDeclined }) => !isDeclined),
      nowMs,
    )
    return held
  }

  answer(recording: number, keepWatching: boolean): void {
    const job = this.#asked?.job
    if (job?.id !== recording) throw new NamedError('InvalidStateError', 'That recording is not asking for the tuner')
    if (keepWatching) job.isDeclined = true
    else this.#allowed.add(job)
  }

  #ask(job: Job | undefined, nowMs: number): void {
    const before = this.#asked
    const isStale = before && job && before.atMs > Math.max(job.opensMs, nowMs + ANSWER_MS)
    if (job === before?.job && !isStale) return
    const atMs = Math.max(job?.opensMs ?? 0, nowMs + ANSWER_MS)
    this.#asked = job && { job, atMs }
    this.clients.setAsking(job !== undefined)
    this.clients.broadcast('system', 'tunerWanted', job ? { recording: job.entry, atMs } : null)
  }
}
