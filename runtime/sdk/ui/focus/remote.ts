// What the remote's keys do to the focus.

import { useContext, useLayoutEffect, useRef } from 'preact/hooks'
import type { KeyDetails } from '../../../protocol/apps.ts'
import { IsActive, onKey } from '../keys.ts'
import { flush, focusPath } from './owner.ts'
import { finishPress, press } from './press.ts'
import type { Move } from './tree.ts'

const ARROWS: Partial<Record<string, Move>> = {
  ArrowLeft: { across: -1, down: 0 },
  ArrowRight: { across: 1, down: 0 },
  ArrowUp: { across: 0, down: -1 },
  ArrowDown: { across: 0, down: 1 },
}

interface BackEntry {
  order: number
  handler?: (() => unknown) | null | undefined
}

const backEntries = new Set<BackEntry>()
let lastOrder = 0
let isListening = false

function goBack(): boolean {
  const newestFirst = [...backEntries].sort((a, b) => b.order - a.order)
  return newestFirst.some(({ handler }) => handler && handler() !== false)
}

function route(key: string, details: KeyDetails): boolean {
  const arrow = ARROWS[key]
  for (const node of focusPath()) {
    const { options } = node
    if (options.onKey?.(key, details) === true) return true
    if (key === 'Enter' && options.isLeaf) return press(node, details)
    if (arrow && options.move?.(options.isRtl ? { ...arrow, across: -arrow.across } : arrow)) return true
    if (options.trap) break
  }
  // A held Back closes one thing, not everything.
  return key === 'GoBack' && !details.isRepeat && goBack()
}

/** Only an app that has something to focus asks for keys. */
export function listenToRemote(): void {
  if (isListening) return
  isListening = true
  onKey((key, details) => {
    if (!details.isRepeat) finishPress()
    flush()
    const isHandled = route(key, details)
    // After the app's own listeners, which must see the screen that the key was pressed on.
    queueMicrotask(flush)
    return isHandled
  })
}

/** Takes the Back key, ahead of components that were shown earlier. Null, or returning false, passes it on. */
export function useBack(handler: (() => unknown) | null | undefined): void {
  const entry = useRef<BackEntry>({ order: 0 }).current
  entry.order ||= ++lastOrder
  entry.handler = useContext(IsActive) ? handler : null
  useLayoutEffect(() => {
    listenToRemote()
    backEntries.add(entry)
    return () => void backEntries.delete(entry)
  }, [])
}
