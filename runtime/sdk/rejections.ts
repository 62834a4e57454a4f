// QuickJS does not tell of unhandled rejections, so the global Promise is one that does.
// An async function uses it because the compiler has turned it into a generator and a `new Promise`.

type Executor<Value> = (resolve: (value: Value | PromiseLike<Value>) => void, reject: (reason: unknown) => void) => void

/** Gives the reasons of the rejected promises that have no handler now. `onFirst` is told when there comes to be one. */
export function trackRejections(onFirst: () => void): ReadonlyMap<object, unknown> {
  const Native = Promise
  const unhandled = new Map<object, unknown>()
  let isObserving = false

  class Tracked<Value> extends Native<Value> {
    #isHandled = false

    /** The promise that observing makes must not be observed in turn. */
    static override get [Symbol.species](): PromiseConstructor {
      return isObserving ? Native : this
    }

    static override [Symbol.hasInstance](value: unknown): boolean {
      return Function.prototype[Symbol.hasInstance].call(this === Tracked ? Native : this, value)
    }

    constructor(executor: Executor<Value>) {
      super(executor)
      isObserving = true
      void super.then(undefined, (reason) => {
        if (!this.#isHandled && unhandled.set(this, reason).size === 1) onFirst()
      })
      isObserving = false
    }

    override then<Fulfilled = Value, Rejected = never>(
      onFulfilled?: ((value: Value) => Fulfilled | PromiseLike<Fulfilled>) | null,
      onRejected?: ((reason: unknown) => Rejected | PromiseLike<Rejected>) | null,
    ): Promise<Fulfilled | Rejected> {
      this.#isHandled = true
      unhandled.delete(this)
      return super.then(onFulfilled, onRejected)
    }
  }

  globalThis.Promise = Object.defineProperty(Tracked, 'name', { value: 'Promise' })
  return unhandled
}
