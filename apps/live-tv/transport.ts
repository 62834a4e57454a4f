import { getPlaying, type TVRecording } from 'yagi:recordings'
import type { TVTuner } from 'yagi:system'
import { Countdown } from './countdown.ts'
import type { State } from './state.ts'
import { strings } from './strings.ts'

const TIMELINE_MS = 4000
const SKIPS_MS: Record<string, number> = {
  ArrowLeft: -10_000,
  MediaTrackPrevious: -10_000,
  ArrowRight: 30_000,
  MediaTrackNext: 30_000,
}

interface Screen {
  show(changes: Partial<State>): void
  toast(text: string): void
}

/** The next faster speed in that direction, and after the fastest the slowest again. */
function nextSpeed(speeds: number[], current: number, direction: 1 | -1): number {
  const ladder = speeds.map((speed) => speed * direction).filter((speed) => speed > 1)
  ladder.sort((a, b) => a - b)
  const next = ladder.find((speed) => speed > current * direction) ?? ladder[0]
  return next === undefined ? 1 : next * direction
}

/** Pauses, winds and skips by the remote, in time-shift and in recordings, and keeps the timeline. */
export class Transport {
  #recording: TVRecording | null = null
  #isShown = false
  #last: { status: TVTuner['timeShiftStatus']; speed: number | undefined } = { status: 'live', speed: 1 }
  /** Each key starts from where the one before it led. */
  #moves: Promise<unknown> = Promise.resolve()
  readonly #countdown = new Countdown()

  constructor(
    private readonly tuner: TVTuner,
    private readonly screen: Screen,
  ) {}

  /** Live TV may start while the picture is already behind. */
  async start(): Promise<void> {
    this.tuner.ontimeshiftchanged = ({ edge }) => this.#follow(edge)
    await this.#follow(null).catch((error: unknown) => console.warn(error))
  }

  get isBehind(): boolean {
    return this.#last.status === 'shifted' || this.isPlayingRecording
  }

  get isPlayingRecording(): boolean {
    return this.#last.status === 'recording'
  }

  /** False if the key is not for it just now. */
  takeKey(key: string): boolean {
    const move = this.#moveFor(key)
    if (!move) return false
    this.#moves = this.#moves
      .then(move)
      .then(() => this.reveal())
      .catch(() => this.screen.toast(strings().noTimeShift))
    return true
  }

  reveal(): void {
    this.#isShown = true
    this.#countdown.start(TIMELINE_MS, () => this.#last.speed === 1 && this.hide())
    this.#draw()
  }

  hide(): void {
    if (this.#isShown) this.screen.show({ timeline: null })
    this.#isShown = false
  }

  #moveFor(key: string): (() => unknown) | undefined {
    const { tuner } = this
    const wind = (direction: 1 | -1): unknown =>
      tuner.setSpeed(nextSpeed(tuner.playSpeeds, tuner.playSpeed ?? 1, direction))
    switch (key) {
      case 'MediaPlay':
        return () => tuner.setSpeed(1)
      case 'MediaPause':
        return () => tuner.pause()
      case 'MediaPlayPause':
        return () => (tuner.playSpeed === 1 ? tuner.pause() : tuner.setSpeed(1))
      case 'MediaRewind':
        return () => wind(-1)
      case 'MediaFastForward':
        return () => tuner.timeShiftStatus === 'live' || wind(1)
    }
    if (!this.isBehind && key !== 'MediaTrackPrevious') return undefined
    if (key === 'MediaStop') return this.isPlayingRecording ? undefined : () => tuner.stopTimeShift()
    const skipMs = SKIPS_MS[key]
    return skipMs ? () => tuner.setPosition((tuner.position ?? 0) + skipMs) : undefined
  }

  async #follow(edge: 'start' | 'end' | null): Promise<void> {
    const { timeShiftStatus: status, playSpeed: speed } = this.tuner
    const hasChanged = status !== this.#last.status || speed !== this.#last.speed
    this.#last = { status, speed }
    if (hasChanged) this.screen.show({ isPlayingRecording: this.isPlayingRecording })
    if (edge === 'start') this.screen.toast(strings()[status === 'recording' ? 'startOfRecording' : 'startOfBuffer'])
    if (edge === 'end' && status === 'recording' && speed === 0) this.screen.toast(strings().endOfRecording)
    if (hasChanged && (this.isBehind || this.#isShown)) this.reveal()
    else this.#draw()
    const recording = status === 'recording' ? await getPlaying(this.tuner).catch(() => null) : null
    if (recording === this.#recording) return
    this.#recording = recording
    if (recording) this.reveal()
  }

  #draw(): void {
    if (!this.#isShown) return
    const { timeShiftStatus: status, firstTimestamp: start = 0, lastTimestamp: end = 0, position = 0 } = this.tuner
    if (status === 'unavailable') return this.hide()
    const speed = this.tuner.playSpeed ?? 1
    this.screen.show({ timeline: { status, start, end, position, speed, recording: this.#recording } })
  }
}
