import type { IncomingMessage } from 'node:http'

/** A request that is turned down, with its HTTP status. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    reason: string,
  ) {
    super(reason)
  }
}

/** A request's body, in the pieces that it comes in. Leaving off early keeps the connection, for the answer. */
export async function* bodyOf(request: IncomingMessage, maxBytes: number, tooLarge: string): AsyncGenerator<Buffer> {
  if (Number(request.headers['content-length']) > maxBytes) throw new Refusal(413, tooLarge)
  let size = 0
  for await (const piece of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((size += piece.length) > maxBytes) throw new Refusal(413, tooLarge)
    yield piece
  }
}
