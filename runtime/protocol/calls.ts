// The shape that every set of calls and events has.

export type ParamsOf<Method> = Method extends (params: infer Params) => unknown ? Params : never
export type ResultOf<Method> = Method extends (params: never) => infer Result ? Result : never

/** What a handler returns: it may take its time, and need return nothing for a result of null. */
export type Answer<Result> = [Result] extends [null] ? void | Promise<void> : Result | Promise<Result>

export type Handlers<Methods> = {
  [Name in keyof Methods]: (params: ParamsOf<Methods[Name]>) => Answer<ResultOf<Methods[Name]>>
}

/** `name` is a DOMException's. */
export interface Failure {
  name: string
  message: string
}

export interface CallMessage {
  type: 'call'
  id: number
  method: string
  params: unknown
}

export type ResultMessage = { type: 'result'; id: number } & (
  { value: unknown; failure?: never } | { failure: Failure }
)

export type EventMessage<Events> = {
  [Name in keyof Events]: { type: 'event'; name: Name; data: Events[Name] }
}[keyof Events]

/** An error whose name and message may cross to another layer. */
export class NamedError extends Error implements Failure {
  constructor(name: string, message: string) {
    super(message)
    this.name = name
  }
}

export function toFailure(error: unknown): Failure {
  return error instanceof Error
    ? { name: error.name, message: error.message }
    : { name: 'Error', message: String(error) }
}

/** Answers a call with what `work` gives or throws. */
export async function answer(id: number, work: () => unknown): Promise<ResultMessage> {
  try {
    return { type: 'result', id, value: (await work()) ?? null }
  } catch (error) {
    return { type: 'result', id, failure: toFailure(error) }
  }
}

/** Runs the handler that a call names. The caller is trusted to have sent that method's parameters. */
export function dispatch<Methods>(handlers: Handlers<Methods>, call: CallMessage): unknown {
  if (!Object.hasOwn(handlers, call.method))
    throw new NamedError('NotSupportedError', `There is no method ${call.method}`)
  return handlers[call.method as keyof Methods](call.params as ParamsOf<Methods[keyof Methods]>)
}

/** The calling side: numbers the calls, and matches results to them. */
export class Caller<Methods> {
  #lastId = 0
  readonly #pending = new Map<number, { resolve(value: never): void; reject(error: Error): void }>()

  constructor(
    private readonly send: (message: CallMessage) => void,
    private readonly toError: (failure: Failure) => Error = ({ name, message }) => new NamedError(name, message),
  ) {}

  call<Name extends keyof Methods & string>(
    method: Name,
    params: ParamsOf<Methods[Name]>,
  ): Promise<ResultOf<Methods[Name]>> {
    return new Promise((resolve, reject) => {
      const id = ++this.#lastId
      this.#pending.set(id, { resolve, reject })
      this.send({ type: 'call', id, method, params })
    })
  }

  settle(result: ResultMessage): void {
    const pending = this.#pending.get(result.id)
    this.#pending.delete(result.id)
    if (result.failure) pending?.reject(this.toError(result.failure))
    else pending?.resolve(result.value as never)
  }

  failAll(failure: Failure): void {
    for (const id of [...this.#pending.keys()]) this.settle({ type: 'result', id, failure })
  }
}

/** Typed events with synchronous listeners. */
export class Emitter<Events> {
  readonly #listeners = new Map<keyof Events, Set<(data: never) => void>>()

  /** Returns the function that stops listening. */
  on<Name extends keyof Events>(name: Name, listener: (data: Events[Name]) => void): () => void {
    const listeners = this.#listeners.get(name) ?? new Set()
    this.#listeners.set(name, listeners.add(listener))
    return () => void listeners.delete(listener)
  }

  emit<Name extends keyof Events>(name: Name, data: Events[Name]): void {
    for (const listener of [...(this.#listeners.get(name) ?? [])]) listener(data as never)
  }
}
