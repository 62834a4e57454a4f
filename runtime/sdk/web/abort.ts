import { DOMException } from './dom-exception.ts'
import { EventTarget, fire, type Handler } from './events.ts'
import { setTimeout } from './timers.ts'

const reasons = new WeakMap<AbortSignal, unknown>()

function abort(signal: AbortSignal, reason: unknown = new DOMException('It was aborted', 'AbortError')): void {
  if (signal.aborted) return
  reasons.set(signal, reason)
  fire(signal, 'abort', {})
}

export class AbortSignal extends EventTarget<{ abort: object }> {
  onabort: Handler = null

  static abort(reason?: unknown): AbortSignal {
    const signal = new AbortSignal()
    abort(signal, reason)
    return signal
  }

  static timeout(delayMs: number): AbortSignal {
    const signal = new AbortSignal()
    setTimeout(() => abort(signal, new DOMException('It timed out', 'TimeoutError')), delayMs)
    return signal
  }

  static any(signals: Iterable<AbortSignal>): AbortSignal {
    const signal = new AbortSignal()
    for (const source of signals) {
      if (source.aborted) abort(signal, source.reason)
      source.addEventListener('abort', () => abort(signal, source.reason), { capture: true, signal })
    }
    return signal
  }

  get aborted(): boolean {
    return reasons.has(this)
  }

  get reason(): unknown {
    return reasons.get(this)
  }

  throwIfAborted(): void {
    if (this.aborted) throw this.reason
  }
}

export class AbortController {
  readonly signal = new AbortSignal()

  abort(reason?: unknown): void {
    abort(this.signal, reason)
  }
}
