import type { Replacement, ReplacementOutcome } from '../../protocol/cues.ts'
import type { Port } from '../port.ts'
import type { Session } from '../viewing/session.ts'
import { HALF_FRAME_MS, TICKS_PER_MS, nextLookMs, ticksBetween } from './picture-time.ts'
import { pictureTimeOf, type Substitute } from './substitute.ts'

const MAX_BREAK_MS = 600_000
/** For a clip that does not open, or stalls. */
const PATIENCE_MS = 5000

/** One advertisement's replacement. However it ends, the broadcast comes back. */
export class Advertisement {
  readonly outcome: Promise<ReplacementOutcome>
  #state: 'waiting' | 'due' | 'shown' | 'over' = 'waiting'
  #isReady = false
  #settle: (outcome: ReplacementOutcome) => void = () => {}
  #cancelPatience: (() => void) | undefined
  #cancelTimer: (() => void) | undefined
  readonly #subscriptions: (() => void)[]

  constructor(
    private readonly port: Port,
    private readonly session: Session,
    private readonly clip: Substitute,
    private readonly slot: Omit<Replacement, 'url'>,
  ) {
    this.outcome = new Promise((settle) => (this.#settle = settle))
    this.#subscriptions = [
      clip.on('opened', () => {
        this.#isReady = true
        if (this.#state === 'due') port.detach(pictureTimeOf(port, session).then((pts) => this.#show(pts)))
      }),
      clip.on('moved', () => this.#state === 'shown' && this.#bePatient(clip.state === 'buffering')),
      clip.on('ended', () => this.end('ended')),
      clip.on('failed', ({ message }) => this.end('failed', message)),
      session.on('changed', () => this.#checkSession()),
      session.on('vetting', () => this.#checkSession()),
      session.on('stopped', () => this.end('interrupted')),
      port.on('drivers.restarted', () => this.end('interrupted')),
      port.after(2 * MAX_BREAK_MS, () => this.end('failed', 'The picture never reached the break')),
    ]
    clip.open()
    port.detach(this.#awaitBreak())
  }

  end(reason: ReplacementOutcome['reason'], message?: string): void {
    if (this.#state === 'over') return
    this.#state = 'over'
    for (const unsubscribe of this.#subscriptions) unsubscribe()
    this.#bePatient(false)
    this.#cancelTimer?.()
    if (this.session.feed === this.clip) this.session.shift(undefined)
    this.clip.close()
    this.#settle({ reason, message })
  }

  async #awaitBreak(): Promise<void> {
    const { port, session, slot } = this
    const shown = await pictureTimeOf(port, session)
    if (this.#state !== 'waiting') return
    const inMs =
      slot.pts === undefined ? 0 : shown === null ? Infinity : Math.round(ticksBetween(shown, slot.pts) / TICKS_PER_MS)
    if (inMs >= HALF_FRAME_MS) {
      this.#cancelTimer = port.after(nextLookMs(inMs), () => port.detach(this.#awaitBreak()))
      return
    }
    const leftMs = Math.min((slot.durationMs ?? MAX_BREAK_MS) + inMs, MAX_BREAK_MS)
    if (leftMs <= 0) return this.end('failed', 'The break is over')
    this.#state = 'due'
    this.#cancelTimer = port.after(leftMs, () =>
      this.#state === 'shown' ? this.end('overran') : this.end('failed', 'The break ended before the clip had opened'),
    )
    this.#bePatient(true)
    if (this.#isReady) this.#show(shown)
  }

  #show(pts: number | null): void {
    if (this.#state !== 'due') return
    this.#state = 'shown'
    this.clip.takeOver(this.session, pts)
  }

  #bePatient(isStalled: boolean): void {
    if (isStalled) {
      this.#cancelPatience ??= this.port.after(PATIENCE_MS, () => this.end('failed', 'The clip is too slow to come'))
    } else {
      this.#cancelPatience?.()
      this.#cancelPatience = undefined
    }
  }

  #checkSession(): void {
    const { feed, view } = this.session
    const isShown = this.#state === 'shown'
    if (feed !== (isShown ? this.clip : this.clip.broadcast) || view.unavailable === 'blocked') this.end('interrupted')
    else if (isShown && view.unavailable === 'unsupported') this.end('failed', 'The clip cannot be decoded')
  }
}
