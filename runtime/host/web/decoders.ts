import { TextDecoder } from 'node:util'
import type { ParamsOf } from '../../protocol/calls.ts'
import type { SynchronousMethods } from '../../protocol/web.ts'

/** An app never says that it has abandoned a stream, so the one idle for longest makes way. */
const MAX_STREAMS = 64

/** The state of an app's text decoders, between the calls of a stream. */
export class Decoders {
  readonly #streams = new Map<number, TextDecoder>()

  decode(params: ParamsOf<SynchronousMethods['text.decode']>): string {
    const { decoder: id, encoding, fatal, ignoreBOM } = params
    const decoder = params.isContinued ? this.#streams.get(id) : new TextDecoder(encoding, { fatal, ignoreBOM })
    if (!decoder) throw new TypeError(`An app may be decoding ${MAX_STREAMS} streams of text at once`)
    this.#streams.delete(id)
    // Streaming avoids a fast path in some Node versions that reads Windows-1252 as Latin-1.
    const text = decoder.decode(Buffer.from(params.bytes, 'latin1'), { stream: true })
    if (!params.stream) return text + decoder.decode()
    const [oldest = id] = this.#streams.set(id, decoder).keys()
    if (this.#streams.size > MAX_STREAMS) this.#streams.delete(oldest)
    return text
  }
}
