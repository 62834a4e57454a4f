// A `yagi:ui` tree on the second display. docs/second-display.md describes it.

import type { ComponentChildren } from 'preact'
import type { DismissalReason, SecondDisplay } from '../../protocol/second-display.ts'
import { callNow, core, coreEvents, runCallback } from '../connection.ts'
import { renderer } from './renderer.ts'

let shown: { owner: Presentation; id: number; tell(reason: DismissalReason): void } | undefined

function end(reason: DismissalReason): void {
  if (!shown) return
  const { tell } = shown
  shown = undefined
  renderer.present?.(null)
  // Later, so that a listener which shows it again does not run in the middle of another's `show`.
  queueMicrotask(() => tell(reason))
}

coreEvents.on('secondDisplay.dismissed', ({ presentation, reason }) => presentation === shown?.id && end(reason))
coreEvents.on('joined', () => end('restarted'))

/** Null unless one is plugged in. */
export function getSecondDisplay(): SecondDisplay | null {
  return callNow('secondDisplay.get', {})
}

/** Returns the function that stops listening. */
export function onSecondDisplayChange(listener: (display: SecondDisplay | null) => unknown): () => void {
  return coreEvents.on('secondDisplay.changed', ({ display }) => runCallback(() => listener(display)))
}

export class Presentation {
  readonly #listeners = new Set<(reason: DismissalReason) => unknown>()

  get isShowing(): boolean {
    return shown?.owner === this
  }

  /** Shows the element as the whole second display, which is 1280 by 720 units. Calling it again updates the tree. */
  show(element: ComponentChildren): void {
    if (!renderer.present) throw new TypeError("A presentation shows elements of 'yagi:ui', which is not imported")
    if (!this.isShowing) {
      const { presentation: id } = callNow('secondDisplay.present', {})
      end('replaced')
      const tell = (reason: DismissalReason): void => {
        for (const listener of [...this.#listeners]) runCallback(() => listener(reason))
      }
      shown = { owner: this, id, tell }
    }
    renderer.present(element)
  }

  dismiss(): void {
    if (shown?.owner !== this) return
    // It fails only if the core restarts, which dismisses it too.
    core.call('secondDisplay.dismiss', { presentation: shown.id }).catch(() => {})
    end('dismissed')
  }

  /** Its tree has been unmounted by then. Returns the function that stops listening. */
  onDismiss(listener: (reason: DismissalReason) => unknown): () => void {
    this.#listeners.add(listener)
    return () => void this.#listeners.delete(listener)
  }
}
