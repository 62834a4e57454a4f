import { core } from '../connection.ts'
import { console } from '../web/console.ts'
import { SessionLink } from './session-link.ts'
import { TVMediaStream } from './stream.ts'

/** A recording's stream. It is active until its session is given something else to play. */
export class RecordingStream extends TVMediaStream {
  readonly #recording: number
  readonly #link: SessionLink

  /** @internal */
  constructor(recording: number, link = new SessionLink()) {
    super(link)
    this.#recording = recording
    this.#link = link
    link.on('playback', (view) => view.recording !== recording && link.unlink())
  }

  /** @internal */
  static async play(stream: RecordingStream): Promise<void> {
    if (stream.active) return
    const { session } = await core.call('playback.play', { recording: stream.#recording })
    const view = (await core.call('sessions.list', {})).find(({ id }) => id === session)
    if (view) stream.#link.take(view)
  }

  override get active(): boolean {
    return this.#link.session !== undefined
  }

  /** @internal */
  override present(): void {
    RecordingStream.play(this).catch((error: unknown) => console.warn(error))
  }
}
