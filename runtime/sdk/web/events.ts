import { runCallback } from '../connection.ts'

export class Event {
  target: EventTarget<unknown> | null = null
  currentTarget: EventTarget<unknown> | null = null
  defaultPrevented = false

  constructor(readonly type: string) {}

  preventDefault(): void {
    this.defaultPrevented = true
  }
}

export type Listener<Fields> = ((event: Event & Fields) => unknown) | { handleEvent(event: Event & Fields): unknown }
export type Handler<Fields = object> = ((event: Event & Fields) => unknown) | null

/** `Events` gives, for each type of event, the fields that it adds to Event. An `on…` property is called first. */
export class EventTarget<Events = Record<string, object>> {
  /** Never set: it only lets `fire` infer the events. */
  declare readonly eventTypes?: Events
  readonly #listeners = new Map<string, Map<Listener<never>, { once?: boolean }>>()

  addEventListener<Type extends keyof Events & string>(
    type: Type,
    listener: Listener<Events[Type]> | null,
    options?: { once?: boolean } | boolean,
  ): void {
    const listeners = this.#listeners.get(type) ?? new Map<Listener<never>, { once?: boolean }>()
    if (listener && !listeners.has(listener)) listeners.set(listener, typeof options === 'object' ? { ...options } : {})
    this.#listeners.set(type, listeners)
  }

  removeEventListener<Type extends keyof Events & string>(type: Type, listener: Listener<Events[Type]>): void {
    this.#listeners.get(type)?.delete(listener)
  }

  dispatchEvent(event: Event): boolean {
    event.target = event.currentTarget = this as EventTarget<unknown>
    const handler: unknown = Reflect.get(this, `on${event.type}`)
    if (typeof handler === 'function') runCallback(() => handler.call(this, event))
    const listeners = this.#listeners.get(event.type)
    for (const [listener, { once }] of [...(listeners ?? [])]) {
      if (!listeners?.has(listener)) continue
      if (once) listeners.delete(listener)
      runCallback(() =>
        typeof listener === 'function' ? listener.call(this, event as never) : listener.handleEvent(event as never),
      )
    }
    return !event.defaultPrevented
  }
}

export function fire<Events, Type extends keyof Events & string>(
  target: { eventTypes?: Events; dispatchEvent(event: Event): boolean },
  type: Type,
  fields: Events[Type],
): void {
  target.dispatchEvent(Object.assign(new Event(type), fields))
}
