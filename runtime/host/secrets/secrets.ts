import type { CallMessage } from '../../protocol/calls.ts'
import type { FromCore, ToCore } from '../../protocol/core.ts'
import type { PinDesk } from '../parental/pin-desk.ts'
import { ModuleAnswers } from './module-answers.ts'
import { SealedFields } from './sealed-fields.ts'
import { TypedKeys } from './typed-keys.ts'

/** Keeps secrets out of the core, and so out of its traces and snapshots: it gets stand-ins, and hands them back. */
export class Secrets {
  /** For the JSON of every message. */
  readonly fields = new SealedFields()
  readonly #keys = new TypedKeys()
  readonly #answers = new ModuleAnswers()

  constructor(private readonly pins: Pick<PinDesk, 'conceal'>) {}

  /** `forget` is for when the client's call is over. */
  concealCall(sent: CallMessage): { call: CallMessage; forget: () => void } {
    const pins = this.pins.conceal(sent)
    const { call, forget } = this.#answers.conceal(pins.call)
    return {
      call,
      forget: () => {
        pins.forget()
        forget?.()
      },
    }
  }

  concealEvent(event: Extract<ToCore, { type: 'event' }>): ToCore {
    const { name, data } = event
    if (name === 'remote.key' || name === 'remote.down' || name === 'remote.up')
      return { type: 'event', name, data: { key: this.#keys.conceal(name, data.key) } }
    if (name === 'cast.joined' || name === 'cast.left') this.fields.notePeer(data.peer, name === 'cast.joined')
    return event
  }

  reveal(sent: FromCore): FromCore {
    if (sent.type === 'call') return this.#answers.reveal(sent)
    if (sent.type !== 'toClient' || sent.message.type !== 'event' || sent.message.name !== 'key') return sent
    const { data } = sent.message
    return { ...sent, message: { ...sent.message, data: { ...data, key: this.#keys.reveal(data.key) } } }
  }
}
