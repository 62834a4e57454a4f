import { MAX_RECORDINGS_AT_ONCE, type InputRecordingApi } from '../../protocol/input-recording.ts'
import { inputChannelId } from '../../protocol/inputs.ts'
import type { Recording } from '../../protocol/recordings.ts'
import type { Basis } from '../basis.ts'
import * as schemas from '../inputs/schemas.ts'
import type { Capture, CaptureListener } from './capture.ts'
import { InputCapture, type Supplies } from './input-capture.ts'

/** Records the channels of inputs, as many of each at once as it allows. */
export class InputSource {
  /** In the order that they came, which is the order of their turns. */
  readonly #captures = new Set<InputCapture>()

  constructor(private readonly supplies: Supplies & Pick<Basis, 'api'>) {
    const permission = 'inputs'
    supplies.api.serve<InputRecordingApi>({
      'inputs.recordFrom': {
        permission,
        schema: schemas.recordingStream,
        run: ({ session, url, headers }, client) => this.#find(client, session)?.write(url, headers),
      },
      'inputs.rateRecording': {
        permission,
        schema: schemas.recordingRating,
        run: ({ session, rating }, client) => this.#find(client, session)?.rate(rating),
      },
      'inputs.failRecording': {
        permission,
        schema: schemas.recordingFailure,
        run: ({ session, fault, isFinal }, client) => this.#find(client, session)?.fail(fault, isFinal),
      },
    })
  }

  /** By the id alone, since a channel may be out of its input's list for a while. */
  appOf(channelId: string): string | undefined {
    return this.supplies.inputs.registry.apps.find((app) => channelId.startsWith(inputChannelId(app, '')))
  }

  canRecord(channelId: string): boolean {
    const { channels, inputs } = this.supplies
    const { app = '', url } = channels.find(channelId)?.input ?? {}
    return this.#limitOf(app) > 0 && Boolean(url ?? inputs.registry.get(app)?.hasRecordingSessions)
  }

  /** Each recording has a stream of its own, even on the same channel. */
  fits(channelIds: string[]): boolean {
    const apps = channelIds.flatMap((id) => this.appOf(id) ?? [])
    return apps.every((app) => apps.filter((other) => other === app).length <= this.#limitOf(app))
  }

  open(app: string, recording: Recording, listener: CaptureListener): Capture {
    const capture: InputCapture = new InputCapture(this.supplies, app, recording, listener, () => {
      this.#captures.delete(capture)
      this.#admit(app)
    })
    this.#captures.add(capture)
    this.#admit(app)
    return capture
  }

  #admit(app: string): void {
    const own = [...this.#captures].filter((capture) => capture.app === app)
    for (const capture of own.slice(0, this.#limitOf(app))) capture.admit()
  }

  #limitOf(app: string): number {
    return this.supplies.inputs.registry.get(app)?.maxRecordings ?? MAX_RECORDINGS_AT_ONCE
  }

  #find(client: number, session: number): InputCapture | undefined {
    return [...this.#captures].find((capture) => capture.hasSession(client, session))
  }
}
