import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto'

const BLOCK_BYTES = 16
/** A longer secret gets a stand-in of its own length, so that the core's limits on lengths hold as they would. */
const MAX_SHORT_BYTES = 150
/** Two digits of base64 fit in one character from here on. */
const WIDE_BASE = 0x4000

function widen(digits: string): string {
  const codes = Uint16Array.from(
    { length: Math.ceil(digits.length / 2) },
    (_, at) => WIDE_BASE + (digits.charCodeAt(2 * at) << 7) + (digits.charCodeAt(2 * at + 1) || 0),
  )
  return Buffer.from(codes.buffer).toString('utf16le')
}

function narrow(wide: string): string {
  const digits = Buffer.alloc(2 * wide.length)
  for (let at = 0; at < wide.length; at++) {
    const code = wide.charCodeAt(at) - WIDE_BASE
    digits[2 * at] = code >> 7
    digits[2 * at + 1] = code & 0x7f
  }
  return digits.toString('latin1').replace('\0', '')
}

/**
 * Gives the core stand-ins for texts that it only keeps, compares and hands on. They are enciphered under a key that
 * never leaves this object, so nothing is kept for each. Equal texts must have equal stand-ins: hence ECB.
 */
export class Seal {
  /** Begins every stand-in. It is random, so that no other text is taken for one. */
  readonly mark = `~sealed${randomBytes(4).toString('hex')}`
  readonly #key = randomBytes(16)
  readonly #cipher = createCipheriv('aes-128-ecb', this.#key, null).setAutoPadding(false)
  readonly #decipher = createDecipheriv('aes-128-ecb', this.#key, null).setAutoPadding(false)
  readonly #standIn = new RegExp(`${this.mark}(?:([\\w-]+)|([\\u4000-\\u7fff]+)\\.*)~`, 'g')

  close(secret: string): string {
    if (!secret) return secret
    // As JSON, which loses no lone surrogate, and may be padded with spaces.
    const json = JSON.stringify(secret)
    const plain = Buffer.alloc(Math.ceil(Buffer.byteLength(json) / BLOCK_BYTES) * BLOCK_BYTES, ' ')
    plain.write(json)
    const digits = this.#cipher.update(plain).toString('base64url')
    if (plain.length <= MAX_SHORT_BYTES) return `${this.mark}${digits}~`
    return `${(this.mark + widen(digits)).padEnd(secret.length - 1, '.')}~`
  }

  /** Opens each stand-in in a text. In `json`, they are within its strings. */
  open(text: string, within: 'text' | 'json' = 'text'): string {
    return text.replace(this.#standIn, (standIn, digits: string | undefined, wide: string) => {
      const sealed = Buffer.from(digits ?? narrow(wide), 'base64url')
      if (sealed.length % BLOCK_BYTES) return standIn
      const json = this.#decipher.update(sealed).toString().trimEnd()
      return within === 'json' ? json.slice(1, -1) : (JSON.parse(json) as string)
    })
  }
}
