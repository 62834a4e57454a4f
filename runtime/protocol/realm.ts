// How the host talks to code in QuickJS. Messages cross as JSON, which QuickJS parses fastest.

/** The global `yagiHost`. A realm's first module takes it, and deletes it. */
export interface RealmHost {
  send(json: string): void
  /** A question that is answered at once, on the realm's own thread. */
  ask(json: string): string
  /** The listener is given each `Delivery` as JSON. */
  listen(listener: (json: string) => void): void
}

export interface Delivery<Message> {
  monotonicMs: number
  wallMs: number
  message: Message | { type: 'wake' }
}

/** Replaces any earlier request. */
export interface WakeRequest {
  type: 'wake'
  atMs: number
}
