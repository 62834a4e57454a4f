// Tells a press of Enter from a hold. Apps hear of no release, so a press is over when no repeat follows it.

import type { KeyDetails } from '../../../protocol/apps.ts'
import { focusPath } from './owner.ts'
import type { FocusNode } from './tree.ts'

const FIRST_REPEAT_WAIT_MS = 450
const NEXT_REPEAT_WAIT_MS = 200

let pending: { node: FocusNode; timer: ReturnType<typeof setTimeout> } | undefined

function takePending(): FocusNode | undefined {
  const node = pending?.node
  if (pending) clearTimeout(pending.timer)
  pending = undefined
  return node === focusPath()[0] ? node : undefined
}

export function finishPress(): void {
  takePending()?.options.onSelect?.()
}

export function press(node: FocusNode, { isRepeat, isLongPress }: KeyDetails): boolean {
  const { onSelect, onLongPress } = node.options
  if (isRepeat && !takePending()) return true
  if (isLongPress) onLongPress?.()
  else if (!onLongPress) onSelect?.()
  else pending = { node, timer: setTimeout(finishPress, isRepeat ? NEXT_REPEAT_WAIT_MS : FIRST_REPEAT_WAIT_MS) }
  return true
}
