import {
  answerTunerRequest,
  getConflict,
  onConflict,
  onTunerWanted,
  recordNow,
  type RecordingConflict,
  type RecordingFault,
  type TunerRequest,
  type TVRecording,
} from 'yagi:recordings'
import type { TVChannel } from 'yagi:system'
import type { State } from './state.ts'
import { strings } from './strings.ts'
import { clockTime, dayAndTime } from './times.ts'

function causeOf(conflict: RecordingConflict): string {
  const titles = conflict.recordings.map(({ title }) => title)
  const again = conflict.otherShowing
  const offer = again ? ` ${strings().onAgain(again.channel.name, dayAndTime(again.startTime))}` : ''
  return strings().tunersNeeded(titles) + offer
}

function refusalOf(error: unknown): string {
  const conflict = getConflict(error)
  return strings().cannotRecord + (conflict ? `: ${causeOf(conflict)}` : `. ${(error as Error).message}`)
}

/** Records by the remote, tells how recordings fare, and asks before one takes the viewer's tuner. */
export class Recorder {
  #running: TVRecording[] = []
  #question: State['question'] = null
  #isBooking = false
  readonly #toldFaults = new WeakMap<TVRecording, RecordingFault | null>()

  constructor(
    private readonly show: (changes: Partial<State>) => void,
    private readonly toast: (text: string) => void,
  ) {}

  async start(): Promise<void> {
    navigator.tv.addEventListener('recordingchanged', (event) => this.#follow(event))
    onTunerWanted((request) => this.#ask(request && { request, focus: 0 }))
    onConflict(({ title, startTime }, conflict) =>
      this.toast(`${strings().cannotRecordTitle(title, dayAndTime(startTime))}: ${causeOf(conflict)}`),
    )
    this.#setRunning(await navigator.tv.getRecordings({ state: 'recording' }).catch(() => []))
  }

  async record(channel: TVChannel | null): Promise<void> {
    if (!channel || this.#isBooking) return
    if (this.#on(channel)) return this.toast(strings().alreadyRecording)
    this.#isBooking = true
    await recordNow(channel).catch((error: unknown) => this.toast(refusalOf(error)))
    this.#isBooking = false
  }

  async stop(channel: TVChannel | null): Promise<void> {
    await this.#on(channel)
      ?.stop()
      .catch(() => this.toast(strings().cannotStop))
  }

  /** While the question is shown. */
  takeKey(key: string): unknown {
    if (!this.#question) return
    const { request, focus } = this.#question
    if (key === 'ArrowUp' || key === 'ArrowDown') return this.#ask({ request, focus: 1 - focus })
    if (key === 'GoBack') return this.#answer(request, 'record')
    return key === 'Enter' && this.#answer(request, focus ? 'keep-watching' : 'record')
  }

  async #answer(request: TunerRequest, answer: 'record' | 'keep-watching'): Promise<void> {
    this.#ask(null)
    await answerTunerRequest(request, answer).catch(() => this.toast(strings().alreadyBegun))
  }

  #ask(question: State['question']): void {
    this.#question = question
    this.show({ question })
  }

  #on(channel: TVChannel | null): TVRecording | undefined {
    return this.#running.find((recording) => recording.channel.id === channel?.id)
  }

  #setRunning(running: TVRecording[]): void {
    this.#running = running
    this.show({ running })
  }

  #follow({ recording, change }: TVRecordingChangedEvent): void {
    if (!recording) return
    const { state, title, fault, endTime } = recording
    const wasRunning = this.#running.includes(recording)
    const isRunning = state === 'recording' && change !== 'removed'
    if (isRunning !== wasRunning)
      this.#setRunning([...this.#running.filter((other) => other !== recording), ...(isRunning ? [recording] : [])])
    const isNewFault = fault !== this.#toldFaults.get(recording)
    this.#toldFaults.set(recording, fault)
    if (change === 'removed') return
    if (fault && isNewFault) this.toast(strings().notFullyRecorded(title, strings().faults[fault]))
    else if (isRunning && !wasRunning) this.toast(strings().recordingUntil(title, clockTime(endTime)))
    else if (wasRunning && !isRunning) this.toast(strings().recorded(title))
  }
}
