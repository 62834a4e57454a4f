// The character tables of networks that do not label their text as they should.

import { reserve } from '../arena'
import { Charset } from './charsets'

const ANY_NETWORK = -1
const MAX_RULES: usize = 64

@unmanaged
export class TextRule {
  originalNetworkId: i32
  /** For text without a label. */
  fallback: Charset
  /** For all text, whatever its label. */
  forced: Charset
}

const RULE_BYTES = offsetof<TextRule>()
const rules = reserve(MAX_RULES * RULE_BYTES)
let rulesEnd = rules

/** A later rule beats an earlier one. False when there is no room for it. */
export function setCharacterTables(originalNetworkId: i32, fallback: Charset, forced: Charset): bool {
  if (rulesEnd == rules + MAX_RULES * RULE_BYTES) return false
  const rule = changetype<TextRule>(rulesEnd)
  rule.originalNetworkId = originalNetworkId
  rule.fallback = fallback
  rule.forced = forced
  rulesEnd += RULE_BYTES
  return true
}

export function ruleOf(originalNetworkId: i32): TextRule {
  let at = rulesEnd - RULE_BYTES
  for (; at > rules; at -= RULE_BYTES) {
    const id = changetype<TextRule>(at).originalNetworkId
    if (id == originalNetworkId || id == ANY_NETWORK) break
  }
  return changetype<TextRule>(at)
}

setCharacterTables(ANY_NETWORK, Charset.None, Charset.None)
setCharacterTables(/* Sky Deutschland */ 0x0085, Charset.Latin5, Charset.None)
setCharacterTables(/* Spanish terrestrial */ 0x22d4, Charset.Latin9, Charset.None)
