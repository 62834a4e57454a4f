import { play, setProtected, type TVRecording } from 'yagi:recordings'
import type { ShelfState } from './state.ts'
import { strings } from './strings.ts'

const STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1 }

/** What can be watched comes first, newest first, and then the bookings in their order. */
function inOrder(recordings: TVRecording[]): TVRecording[] {
  const byTime = recordings.toSorted((a, b) => a.startTime - b.startTime)
  const isBooking = ({ state }: TVRecording): boolean => state === 'scheduled'
  return [...byTime.filter((recording) => !isBooking(recording)).reverse(), ...byTime.filter(isBooking)]
}

/** The list of recordings and bookings, to play, protect and delete them. */
export class Shelf {
  #state: ShelfState | null = null

  constructor(
    private readonly show: (shelf: ShelfState | null) => void,
    private readonly toast: (text: string) => void,
  ) {
    navigator.tv.addEventListener('recordingchanged', () => this.#state && this.#attempt(this.#reload()))
  }

  toggle(): unknown {
    if (this.#state) return this.#set(null)
    return this.#attempt(this.#open())
  }

  takeKey(key: string): unknown {
    if (!this.#state) return
    const { recordings, focus, isDeleting } = this.#state
    const recording = recordings[focus]
    if (key === 'GoBack' && !isDeleting) return this.#set(null)
    if (!recording) return
    const moved = (focus + (STEPS[key] ?? 0) + recordings.length) % recordings.length
    this.#set({ recordings, focus: moved, isDeleting: key === 'ColorF0Red' })
    if (key === 'ColorF2Yellow')
      return this.#attempt(setProtected(recording, !recording.isProtected).then(() => this.#reload()))
    if (key === 'Enter')
      return this.#attempt(isDeleting ? navigator.tv.removeRecording(recording.id) : this.#play(recording))
  }

  async #open(): Promise<void> {
    this.#set({ recordings: inOrder(await navigator.tv.getRecordings()), focus: 0, isDeleting: false })
  }

  async #play(recording: TVRecording): Promise<void> {
    if (!recording.size) return this.toast(strings().nothingRecorded)
    await play(recording)
    this.#set(null)
  }

  /** The focus stays with its recording. */
  async #reload(): Promise<void> {
    const recordings = inOrder(await navigator.tv.getRecordings())
    if (!this.#state) return
    const { recordings: before, focus, isDeleting } = this.#state
    const kept = recordings.findIndex((recording) => recording === before[focus])
    if (kept >= 0) this.#set({ recordings, focus: kept, isDeleting })
    else this.#set({ recordings, focus: Math.max(0, Math.min(focus, recordings.length - 1)), isDeleting: false })
  }

  #attempt(work: Promise<void>): Promise<void> {
    return work.catch((error: unknown) => this.toast((error as Error).message))
  }

  #set(state: ShelfState | null): void {
    this.#state = state
    this.show(state)
  }
}
