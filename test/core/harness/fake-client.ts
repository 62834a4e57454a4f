import type { ApiEvents, ApiMethods } from '../../../runtime/protocol/api.ts'
import { Caller } from '../../../runtime/protocol/calls.ts'
import type { CallMessage, EventMessage, ParamsOf, ResultMessage } from '../../../runtime/protocol/calls.ts'
import type { VirtualTime } from './virtual-time.ts'

/** An app, as the core sees one. */
export class FakeClient {
  readonly #events: EventMessage<ApiEvents>[] = []
  readonly #caller: Caller<ApiMethods>

  constructor(
    readonly id: number,
    private readonly time: VirtualTime,
    request: (call: CallMessage) => void,
  ) {
    this.#caller = new Caller(request)
  }

  /** Lets time pass until the answer comes. */
  call<Name extends keyof ApiMethods>(method: Name, params: ParamsOf<ApiMethods[Name]>) {
    return this.time.finish(this.begin(method, params))
  }

  /** Calls without letting time pass. */
  begin<Name extends keyof ApiMethods>(method: Name, params: ParamsOf<ApiMethods[Name]>) {
    return this.#caller.call(method, params)
  }

  /** Every event of that name so far. */
  heard<Name extends keyof ApiEvents>(name: Name): ApiEvents[Name][] {
    return this.#events.filter((event) => event.name === name).map(({ data }) => data as ApiEvents[Name])
  }

  take(message: ResultMessage | EventMessage<ApiEvents>): void {
    if (message.type === 'result') this.#caller.settle(message)
    else this.#events.push(message)
  }
}
