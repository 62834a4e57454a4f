import { hiddenKey, type KeyKind } from '../../protocol/apps.ts'

/** Far more than can be on their way through the core. */
const KEPT_PRESSES = 1024

function kindOf(key: string): KeyKind | undefined {
  if (/^\d$/.test(key)) return 'Digit'
  if (/^Arrow(Up|Down|Left|Right)$/.test(key)) return 'Arrow'
  return /^.$/su.test(key) ? 'Character' : undefined
}

/**
 * Any digit or letter may be part of a PIN or a passphrase, and any arrow a move on the keyboard on the screen. The core
 * only sends them on, so it is told the kind of key and the number of the press.
 */
export class TypedKeys {
  #presses = 0
  #held: { key: string; standIn: string } | undefined
  readonly #keys = new Map<string, string>()

  conceal(action: 'remote.key' | 'remote.down' | 'remote.up', key: string): string {
    const kind = kindOf(key)
    if (!kind) return key
    const held = this.#held?.key === key ? this.#held.standIn : undefined
    if (held && action !== 'remote.key') {
      if (action === 'remote.up') this.#held = undefined
      return held
    }
    const standIn = hiddenKey(kind, ++this.#presses)
    this.#keys.set(standIn, key)
    for (const oldest of this.#keys.keys()) {
      if (this.#keys.size <= KEPT_PRESSES) break
      this.#keys.delete(oldest)
    }
    if (action === 'remote.down') this.#held = { key, standIn }
    return standIn
  }

  reveal(standIn: string): string {
    return this.#keys.get(standIn) ?? standIn
  }
}
