import type {
  InputBooking,
  InputRecordingFault,
  InputRecordingOrder,
  InputRecordingResult,
} from '../../protocol/input-recording.ts'
import type { InputChannel, InputRating } from '../../protocol/inputs.ts'
import { core, coreEvents } from '../connection.ts'

export interface RecordingHandlers {
  /** The stream that it named is being written. */
  start?(): unknown
  /** The session is over, for whatever reason. Later calls on it do nothing. */
  stop?(result: InputRecordingResult): unknown
}

export type TuneRecording = (session: RecordingSession) => RecordingHandlers | void | Promise<RecordingHandlers | void>

/** One try at one recording. */
export class RecordingSession {
  readonly #id: number
  isReleased = false

  /** @internal */
  constructor(
    id: number,
    readonly channel: InputChannel,
    readonly booking: InputBooking,
  ) {
    this.#id = id
  }

  /** The TV writes the URL, or the channel's own, after what the recording has so far. */
  async tuned(url?: string, options: { headers?: Record<string, string> } = {}): Promise<void> {
    await core.call('inputs.recordFrom', { session: this.#id, url, headers: options.headers })
  }

  /** The recording keeps every rating that it is given. */
  async rate(rating: InputRating): Promise<void> {
    await core.call('inputs.rateRecording', { session: this.#id, rating })
  }

  /** What was written stays. The TV tries again with another session, unless it is final. */
  async fail(fault: InputRecordingFault = 'input-failed', options: { isFinal?: boolean } = {}): Promise<void> {
    await core.call('inputs.failRecording', { session: this.#id, fault, isFinal: options.isFinal })
  }
}

export function serveRecordings(record: TuneRecording | undefined): void {
  const served = new Map<number, { session: RecordingSession; handlers: Promise<RecordingHandlers | void> }>()

  async function tune(session: RecordingSession): Promise<RecordingHandlers | void> {
    try {
      return await (record ? record(session) : session.tuned())
    } catch (error) {
      console.warn(`Recording ${session.channel.key} failed:`, error)
      // The core may have restarted, and then the session is over.
      await session.fail().catch(() => {})
    }
  }

  /** Orders wait for `record`, and so arrive in order. */
  function obey(id: number, order: Exclude<InputRecordingOrder, { type: 'tune' }>): void {
    const own = served.get(id)
    if (!own) return
    if (order.type === 'stop') own.session.isReleased = served.delete(id)
    own.handlers
      .then((handlers) => (order.type === 'stop' ? handlers?.stop?.(order.result) : handlers?.start?.()))
      .catch((error: unknown) => console.warn(error))
  }

  coreEvents.on('inputRecordingOrder', (order) => {
    if (order.type !== 'tune') return obey(order.session, order)
    const session = new RecordingSession(order.session, order.channel, order.booking)
    // After the `stop` of the session whose place it takes.
    served.set(order.session, { session, handlers: Promise.resolve(session).then(tune) })
  })
  coreEvents.on('joined', () => {
    for (const id of served.keys())
      obey(id, { type: 'stop', result: { fault: 'interrupted', durationMs: 0, sizeBytes: 0 } })
  })
}
