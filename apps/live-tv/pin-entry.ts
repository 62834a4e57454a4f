import { getParentalSettings, unblock, type TVTuner } from 'yagi:system'
import { editDigits } from './digits.ts'
import type { PinState } from './state.ts'
import { strings } from './strings.ts'

export const PIN_LENGTH = 4

interface Entry {
  tuner: TVTuner
  digits: string
  refusal: string | null
}

function refusalOf(error: unknown): string {
  const { name, message } = error as Error
  return name === 'InvalidAccessError' ? strings().wrongPin : message
}

/** Takes the PIN that unblocks a channel, and tries it at the last digit. The screen is told only its length. */
export class PinEntry {
  #entry: Entry | null = null

  constructor(private readonly show: (pin: PinState | null) => void) {}

  async open(tuner: TVTuner): Promise<void> {
    const entry = { tuner, digits: '', refusal: null }
    this.#set(entry)
    if (!(await getParentalSettings()).hasPin) await this.#submit(entry)
  }

  close(): void {
    if (this.#entry) this.#set(null)
  }

  takeKey(key: string): unknown {
    if (key === 'GoBack') return this.close()
    if (!this.#entry || this.#entry.digits.length === PIN_LENGTH) return
    const digits = editDigits(this.#entry.digits, key, PIN_LENGTH)
    if (digits === this.#entry.digits) return
    const entry = { ...this.#entry, digits, refusal: null }
    this.#set(entry)
    return digits.length === PIN_LENGTH && this.#submit(entry)
  }

  async #submit(entry: Entry): Promise<void> {
    const refusal = await unblock(entry.digits, entry.tuner).then(() => null, refusalOf)
    if (entry === this.#entry) this.#set(refusal === null ? null : { ...entry, digits: '', refusal })
  }

  #set(entry: Entry | null): void {
    this.#entry = entry
    this.show(entry && { length: entry.digits.length, refusal: entry.refusal })
  }
}
