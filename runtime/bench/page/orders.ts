import type { IncomingMessage, ServerResponse } from 'node:http'
import { text } from 'node:stream/consumers'
import * as v from 'valibot'
import { messageOf, parseJson } from '../../host/files.ts'
import type { Television } from '../../host/television.ts'
import { faultsOf } from '../faults/injector.ts'
import type { ActiveFault } from '../faults/kinds.ts'
import { parseFault } from '../faults/parse.ts'
import { bodyOf, Refusal } from './body.ts'
import { DroppedCaptures } from './dropped-captures.ts'
import { refuse, respond } from './files.ts'
import { FAULTS_PATH, type FaultOrder } from './wire.ts'

const MAX_ORDER_BYTES = 1024

const ORDER = v.union(
  [v.strictObject({ apply: v.unknown() }), v.strictObject({ clear: v.union([v.number(), v.literal('all')]) })],
  'An order is {"apply": FAULT}, {"clear": ID} or {"clear": "all"}',
)

function parseOrder(json: string): FaultOrder {
  try {
    const order = v.parse(ORDER, parseJson(json, 'The order'))
    return 'clear' in order ? order : { apply: parseFault(order.apply) }
  } catch (error) {
    throw new Refusal(400, messageOf(error))
  }
}

/** What the page posts: faults and captures. */
export class Orders {
  readonly #captures: DroppedCaptures

  constructor(private readonly tv: Television) {
    this.#captures = new DroppedCaptures(tv)
  }

  /** Takes a request whose Host and Origin have been checked. */
  async take(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      const answer = await (request.url === FAULTS_PATH ? this.#orderFault(request) : this.#captures.take(request))
      respond(response, 200, '.json', JSON.stringify(answer))
    } catch (error) {
      // A browser reads no answer until it has sent all that it has.
      request.resume()
      refuse(response, error instanceof Refusal ? error.status : 409, messageOf(error))
    }
  }

  close(): Promise<void> {
    return this.#captures.close()
  }

  async #orderFault(request: IncomingMessage): Promise<ActiveFault[]> {
    const order = parseOrder(
      await text(bodyOf(request, MAX_ORDER_BYTES, `An order is at most ${MAX_ORDER_BYTES} bytes`)),
    )
    const faults = faultsOf(this.tv)
    if ('apply' in order) await faults.apply(order.apply)
    else await faults.clear(order.clear === 'all' ? undefined : order.clear)
    return faults.list()
  }
}
