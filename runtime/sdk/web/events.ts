import { runCallback } from '../connection.ts'
import type { AbortSignal } from './abort.ts'
import { DOMException } from './dom-exception.ts'
import { performance } from './performance.ts'

export interface EventInit {
  bubbles?: boolean
  cancelable?: boolean
  composed?: boolean
}

export interface ListenerOptions {
  capture?: boolean
  once?: boolean
  passive?: boolean
  signal?: AbortSignal
}

const AT_TARGET = 2
/** Taken before `Date` is put on the TV's clock, which jumps. */
const systemNow = Date.now
/** The events whose remaining listeners are to be skipped. */
const halted = new WeakSet<Event>()

/** Targets have no parents, so an event is only ever at its target. */
export class Event {
  readonly type: string
  readonly bubbles: boolean
  readonly cancelable: boolean
  readonly composed: boolean
  readonly #name: string
  readonly #createdMs = systemNow()
  #timeStamp: number | undefined
  target: EventTarget<unknown> | null = null
  currentTarget: EventTarget<unknown> | null = null
  defaultPrevented = false
  cancelBubble = false

  constructor(type: string, init?: EventInit) {
    this.type = this.#name = String(type)
    this.bubbles = Boolean(init?.bubbles)
    this.cancelable = Boolean(init?.cancelable)
    this.composed = Boolean(init?.composed)
  }

  /** @internal What it is dispatched by, since an interface may give `type` another meaning. */
  static nameOf(event: Event): string {
    return event.#name
  }

  /** Worked out when read: events are made before the app has started, when the host answers no questions. */
  get timeStamp(): number {
    return (this.#timeStamp ??= Math.max(0, performance.now() - (systemNow() - this.#createdMs)))
  }

  get eventPhase(): number {
    return this.currentTarget ? AT_TARGET : 0
  }

  composedPath(): EventTarget<unknown>[] {
    return this.currentTarget ? [this.currentTarget] : []
  }

  preventDefault(): void {
    if (this.cancelable) this.defaultPrevented = true
  }

  stopPropagation(): void {
    this.cancelBubble = true
  }

  stopImmediatePropagation(): void {
    this.stopPropagation()
    halted.add(this)
  }
}

export class CustomEvent<Detail = unknown> extends Event {
  readonly detail: Detail

  constructor(type: string, init?: EventInit & { detail?: Detail }) {
    super(type, init)
    this.detail = (init?.detail ?? null) as Detail
  }
}

export type Listener<Fields> = ((event: Event & Fields) => unknown) | { handleEvent(event: Event & Fields): unknown }
export type Handler<Fields = object> = ((event: Event & Fields) => unknown) | null

interface Registration {
  once?: boolean
  release(): void
}

/** Capturing listeners are a list of their own. */
function keyOf(type: string, options?: ListenerOptions | boolean): string {
  return `${(typeof options === 'object' ? options?.capture : options) ? 'capture' : 'bubble'} ${type}`
}

/** `Events` gives, for each type of event, the fields that it adds to Event. An `on…` property is called first. */
export class EventTarget<Events = Record<string, object>> {
  /** Never set: it only lets `fire` infer the events. */
  declare readonly eventTypes?: Events
  readonly #listeners = new Map<string, Map<Listener<never>, Registration>>()

  addEventListener<Type extends keyof Events & string>(
    type: Type,
    listener: Listener<Events[Type]> | null,
    options?: ListenerOptions | boolean,
  ): void {
    const { once, signal } = Object(options) as ListenerOptions
    const key = keyOf(type, options)
    const listeners = this.#listeners.get(key) ?? new Map<Listener<never>, Registration>()
    if (!listener || listeners.has(listener) || signal?.aborted) return
    const release = (): void => {
      listeners.delete(listener)
      signal?.removeEventListener('abort', release, true)
    }
    signal?.addEventListener('abort', release, true)
    this.#listeners.set(key, listeners.set(listener, { once, release }))
  }

  removeEventListener<Type extends keyof Events & string>(
    type: Type,
    listener: Listener<Events[Type]>,
    options?: ListenerOptions | boolean,
  ): void {
    this.#listeners.get(keyOf(type, options))?.get(listener)?.release()
  }

  dispatchEvent(event: Event): boolean {
    if (!(event instanceof Event)) throw new TypeError('Only an Event can be dispatched')
    if (event.currentTarget) throw new DOMException('The event is already being dispatched', 'InvalidStateError')
    event.target = event.currentTarget = this as EventTarget<unknown>
    if (!event.cancelBubble) this.#notify(event, true)
    if (!event.cancelBubble) {
      const handler: unknown = Reflect.get(this, `on${Event.nameOf(event)}`)
      if (typeof handler === 'function') runCallback(() => handler.call(this, event))
      this.#notify(event, false)
    }
    event.currentTarget = null
    event.cancelBubble = false
    halted.delete(event)
    return !event.defaultPrevented
  }

  #notify(event: Event, capture: boolean): void {
    const listeners = this.#listeners.get(keyOf(Event.nameOf(event), capture))
    for (const [listener, entry] of [...(listeners ?? [])]) {
      if (halted.has(event)) return
      if (listeners?.get(listener) !== entry) continue
      if (entry.once) entry.release()
      runCallback(() =>
        typeof listener === 'function' ? listener.call(this, event as never) : listener.handleEvent(event as never),
      )
    }
  }
}

export function fire<Events, Type extends keyof Events & string>(
  target: { eventTypes?: Events; dispatchEvent(event: Event): boolean },
  type: Type,
  fields: Events[Type],
): void {
  target.dispatchEvent(Object.assign(new Event(type), fields))
}
