import type { Recording, RecordingFault, RecordingsEvents } from '../../protocol/recordings.ts'
import { callNow, core } from '../connection.ts'
import { DOMException } from '../web/dom-exception.ts'
import { EventTarget, type Handler } from '../web/events.ts'
import { intern, setAttributes } from './attributes.ts'
import type { TVChannel } from './channel.ts'
import { TVRecordingChangedEvent } from './events.ts'
import { programOf, type TVProgram } from './program.ts'
import { RecordingStream } from './recording-stream.ts'
import { findChannel, formerChannel } from './registry.ts'

export interface TVGetRecordingsOptions {
  state?: Recording['state'] | null
  id?: string | null
}

const STATES: unknown[] = ['scheduled', 'recording', 'stopped']

const ERROR_NAMES: Record<RecordingFault, string> = {
  'no-space': 'QuotaExceededError',
  'disk-slow': 'TimeoutError',
  'disk-removed': 'NotFoundError',
  'disk-error': 'UnknownError',
  'no-signal': 'NetworkError',
  'no-tuner': 'AbortError',
  scrambled: 'NotReadableError',
  interrupted: 'AbortError',
  missed: 'TimeoutError',
  'input-failed': 'OperationError',
}

/** A booking, and then what it has recorded. */
export class TVRecording extends EventTarget<{ recordingchanged: TVRecordingChangedEvent }> {
  onrecordingchanged: Handler<TVRecordingChangedEvent> = null
  declare readonly id: string
  /** Without padding, in milliseconds since the epoch. */
  declare readonly startTime: number
  declare readonly endTime: number
  declare readonly state: Recording['state']
  /** In bytes. */
  declare readonly size: number
  /** Of what is recorded, in milliseconds. */
  declare readonly duration: number
  /** Yagi's own, as are those below. */
  declare readonly title: string
  declare readonly fault: RecordingFault | null
  declare readonly paddingBefore: number
  declare readonly paddingAfter: number
  declare readonly resumePosition: number
  declare readonly isWatched: boolean
  declare readonly isProtected: boolean
  declare readonly seriesRuleId: string | null
  #view: Recording
  #channel: TVChannel | undefined
  #program: TVProgram | undefined
  #stream: RecordingStream | undefined

  /** @internal */
  constructor(view: Recording) {
    super()
    this.#view = view
  }

  /** @internal */
  static update(recording: TVRecording, view: Recording): TVRecording {
    if (view.channel.id !== recording.#view.channel.id) recording.#channel = undefined
    if (JSON.stringify(view.event) !== JSON.stringify(recording.#view.event)) recording.#program = undefined
    recording.#view = view
    return setAttributes(recording, {
      id: String(view.id),
      startTime: view.startMs,
      endTime: view.endMs,
      state: view.state,
      size: view.sizeBytes,
      duration: view.durationMs,
      title: view.title,
      fault: view.fault ?? null,
      paddingBefore: view.paddingBeforeMs,
      paddingAfter: view.paddingAfterMs,
      resumePosition: view.resumeMs,
      isWatched: view.isWatched,
      isProtected: view.isProtected,
      seriesRuleId: view.series?.toString() ?? null,
    })
  }

  get channel(): TVChannel {
    const { channel } = this.#view
    return (this.#channel ??= findChannel(channel.id) ?? formerChannel(channel))
  }

  get program(): TVProgram | null {
    const { event } = this.#view
    return event ? (this.#program ??= programOf(this.channel, event)) : null
  }

  get description(): string {
    return this.#view.description
  }

  set description(text: string) {
    recordingOf(callNow('recordings.describe', { recording: this.#view.id, description: String(text) }))
  }

  /** Plays it in the screen's session, from where it was left. Null if nothing is recorded yet. */
  async getStream(): Promise<RecordingStream | null> {
    const { id } = this.#view
    const [current] = await listRecordings({ id: this.id })
    if (!current) throw new DOMException('The recording has been removed', 'NotFoundError')
    if (!this.size) return null
    this.#stream ??= new RecordingStream(id)
    await RecordingStream.play(this.#stream)
    return this.#stream
  }

  /** What it has recorded is kept. */
  async stop(): Promise<void> {
    recordingOf(await core.call('recordings.stop', { recording: this.#view.id }))
  }
}

const recordings = new Map<number, TVRecording>()
/** What the next event is compared with. A list that is read in between must not hide the change. */
const announced = new Map<number, Recording>()

export function recordingOf(view: Recording): TVRecording {
  intern(announced, view.id, () => view)
  const recording = intern(recordings, view.id, () => new TVRecording(view))
  return TVRecording.update(recording, view)
}

export async function listRecordings(options: TVGetRecordingsOptions | null | undefined): Promise<TVRecording[]> {
  const { state = null, id = null } = options ?? {}
  if (state !== null && !STATES.includes(state)) throw new TypeError(`The state must be ${STATES.join(', ')}`)
  return (await core.call('recordings.list', {}))
    .filter((view) => (!state || view.state === state) && (id === null || String(view.id) === String(id)))
    .map(recordingOf)
}

export async function removeRecording(id: string): Promise<void> {
  const [recording] = await listRecordings({ id: String(id) })
  if (!recording) throw new DOMException(`There is no recording ${id}`, 'NotFoundError')
  await core.call('recordings.remove', { recording: Number(recording.id) })
}

/** The draft's event is for the state and the times, so growth alone only shows in the attributes. */
export function takeRecording(manager: Pick<EventTarget, 'dispatchEvent'>, news: RecordingsEvents['recording']): void {
  const { recording: view, change } = news
  const before = announced.get(view.id)
  const recording = recordingOf(view)
  announced.set(view.id, view)
  if (change === 'removed') for (const known of [recordings, announced]) known.delete(view.id)
  const isStateChange = view.state !== before?.state
  const isTimeChange = !!before && (view.startMs !== before.startMs || view.endMs !== before.endMs)
  if (change === 'changed' && !isStateChange && !isTimeChange && view.fault === before?.fault) return
  const errorName = view.fault ? ERROR_NAMES[view.fault] : null
  const init = { id: recording.id, errorName, isStateChange, isTimeChange, recording, change }
  for (const target of [recording, manager]) target.dispatchEvent(new TVRecordingChangedEvent('recordingchanged', init))
}
