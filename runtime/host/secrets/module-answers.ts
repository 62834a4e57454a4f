import type { CallMessage } from '../../protocol/calls.ts'

/** By the length of a character in UTF-8. */
const FILLERS = ['*', '¤', '•', '𝄞']
/** A session number, then the tag of `answ` (EN 50221 §7.2.6 and §8.6.5), in hex. */
const ANSWER_SPDU = /^9002.{4}9f8808/i

interface Answer {
  slot: unknown
  hex: string
  fillerHex: string
}

const hexOf = (text: string): string => Buffer.from(text).toString('hex')

/** The core frames an answer to a CI module, which may be a PIN, around a filler that is coded to the same length. */
export class ModuleAnswers {
  readonly #waiting = new Set<Answer>()

  /** `forget` is for when the call is over. */
  conceal(call: CallMessage): { call: CallMessage; forget?: () => void } {
    const params = call.params as { slot?: unknown; text?: unknown } | null | undefined
    if (call.method !== 'ci.answer' || params?.text === undefined) return { call }
    const { slot, text } = params
    // What is not text may still be the PIN, and the core's refusal would quote it.
    if (typeof text !== 'string') return { call: { ...call, params: { ...params, text: null } } }
    const filler = text.replace(/./gsu, (character) =>
      character < ' ' || character === '\x7f' ? '\t' : (FILLERS[Buffer.byteLength(character) - 1] ?? ''),
    )
    const answer = { slot, hex: hexOf(text), fillerHex: hexOf(filler) }
    this.#waiting.add(answer)
    return { call: { ...call, params: { ...params, text: filler } }, forget: () => this.#waiting.delete(answer) }
  }

  /** Takes a call of the core's. */
  reveal(call: CallMessage): CallMessage {
    if (call.method !== 'ci.send') return call
    const { slot, spdu } = call.params as { slot: number; spdu: string }
    const answer = [...this.#waiting].find((each) => each.slot === slot && spdu.endsWith(each.fillerHex))
    if (!answer || !ANSWER_SPDU.test(spdu)) return call
    this.#waiting.delete(answer)
    return { ...call, params: { slot, spdu: spdu.slice(0, spdu.length - answer.hex.length) + answer.hex } }
  }
}
