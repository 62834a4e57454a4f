// All of a stream's HTTP: through the gate, with time limits, and again after a passing fault.

import { setTimeout as pause } from 'node:timers/promises'
import { toFailure } from '../../protocol/calls.ts'
import type { HeaderList } from '../../protocol/web.ts'
import { Gate, Refusal } from '../network/gate.ts'
import { forAnotherOrigin, outgoingHeaders } from '../network/headers.ts'
import type { Policy } from '../network/hosts.ts'
import { parseUrl } from '../network/urls.ts'
import { StreamError } from './faults.ts'

export interface Patience {
  /** How long a server may say nothing. */
  silenceMs: number
  /** Before each further try. */
  retryDelaysMs: number[]
}

export const PATIENCE: Patience = { silenceMs: 8000, retryDelaysMs: [100, 400, 1000, 2000, 4000] }

export interface ByteRange {
  offset: number
  length?: number
}

export interface Download {
  /** After redirects. */
  url: string
  /** Of the whole resource. */
  size?: number
  hasRanges: boolean
  /** From an Icecast or Shoutcast server, and so without an end. */
  isRadio: boolean
  chunks: AsyncGenerator<Buffer, void>
}

const isPassingStatus = (status: number): boolean => status >= 500 || status === 408 || status === 429

/** Paths and queries often hold a subscriber's password, so messages name only the server. */
const serverOf = (url: string): string => parseUrl(url)?.host || 'that address'

function faultOf(url: string, error: unknown): StreamError {
  if (error instanceof StreamError) return error
  const message = `Cannot fetch from ${serverOf(url)}: ${toFailure(error).message}`
  return error instanceof Refusal ? new StreamError('forbidden', message) : new StreamError('network', message, true)
}

export async function gather(chunks: AsyncIterable<Buffer>, maxBytes: number, what: string): Promise<Buffer> {
  const parts: Buffer[] = []
  let size = 0
  for await (const chunk of chunks) {
    if ((size += chunk.length) > maxBytes) throw new StreamError('format', `The ${what} is over ${maxBytes} bytes long`)
    parts.push(chunk)
  }
  return Buffer.concat(parts)
}

export class Fetcher {
  readonly #gate: Gate

  /** Headers that may hold a key go to `origin` alone. */
  constructor(
    policy: Policy,
    private readonly origin: string,
    private readonly headers: HeaderList,
    readonly patience: Patience,
  ) {
    this.#gate = new Gate(policy)
  }

  /** A body that breaks off is taken up where it broke, if its size is known. Read it to its end, or abort. */
  async open(url: string, signal: AbortSignal, range?: ByteRange): Promise<Download> {
    const first = await this.#retrying(signal, () => this.#request(url, signal, range))
    return first.size === undefined ? first : { ...first, chunks: this.#resuming(first, url, signal, range) }
  }

  /** Waits before a further try, or throws `fault` if there have been enough. */
  async backOff(fault: unknown, tries: number, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted()
    const delayMs = this.patience.retryDelaysMs[tries]
    if (delayMs === undefined || !(fault instanceof StreamError && fault.isPassing)) throw fault
    await pause(delayMs, undefined, { signal })
  }

  /** All of something small. */
  read(url: string, signal: AbortSignal, maxBytes: number, what: string): Promise<{ url: string; bytes: Buffer }> {
    return this.#retrying(signal, async () => {
      const download = await this.#request(url, signal)
      return { url: download.url, bytes: await gather(download.chunks, maxBytes, what) }
    })
  }

  async #retrying<Result>(signal: AbortSignal, attempt: () => Promise<Result>): Promise<Result> {
    for (let tries = 0; ; tries++) {
      try {
        return await attempt()
      } catch (error) {
        await this.backOff(error, tries, signal)
      }
    }
  }

  async *#resuming(first: Download, url: string, signal: AbortSignal, range?: ByteRange): AsyncGenerator<Buffer, void> {
    let { offset, length } = range ?? { offset: 0 }
    let download: Download | undefined = first
    for (let tries = 0; ; tries++) {
      try {
        if (!download && (length === 0 || offset >= (first.size ?? Infinity))) return
        download ??= await this.#request(url, signal, { offset, length })
        if (download.size !== first.size) throw new StreamError('network', `The file at ${serverOf(url)} has changed`)
        for await (const chunk of download.chunks) {
          offset += chunk.length
          length &&= length - chunk.length
          tries = 0
          yield chunk
        }
        return
      } catch (error) {
        download = undefined
        await this.backOff(error, tries, signal)
      }
    }
  }

  #headersFor(url: string, range?: ByteRange): HeaderList {
    const own = outgoingHeaders(this.headers)
    const headers = new URL(url).origin === this.origin ? own : forAnotherOrigin(own)
    headers.delete('range')
    if (range) headers.set('range', `bytes=${range.offset}-${range.length ? range.offset + range.length - 1 : ''}`)
    return [...headers]
  }

  async #request(url: string, outer: AbortSignal, range?: ByteRange): Promise<Download> {
    outer.throwIfAborted()
    if (!parseUrl(url)) throw new StreamError('format', 'The stream names something that is not a URL')
    const { silenceMs } = this.patience
    const request = new AbortController()
    const end = (): void => {
      outer.removeEventListener('abort', end)
      request.abort()
    }
    outer.addEventListener('abort', end)

    // Only time spent waiting for the server counts: a full buffer may leave a body unread for long.
    async function heard<Result>(answer: Promise<Result>): Promise<Result> {
      let timer: NodeJS.Timeout | undefined
      const silence = new Promise<never>((_, reject) => {
        timer = setTimeout(() => reject(new Error(`it has sent nothing for ${silenceMs / 1000} s`)), silenceMs)
      })
      try {
        return await Promise.race([answer, silence])
      } catch (error) {
        end()
        outer.throwIfAborted()
        throw faultOf(url, error)
      } finally {
        clearTimeout(timer)
      }
    }

    const response = await heard(
      this.#gate.open({ url, headers: this.#headersFor(url, range), signal: request.signal }),
    )
    const { status, body } = response
    body.on('error', () => {}) // Its reader hears of it.
    // A file whose size is not known is read until a range lies past its end.
    if (status === 416) range = { offset: 0, length: 0 }
    else if (status !== 200 && status !== 206) {
      end()
      throw new StreamError('network', `${serverOf(url)} answered with status ${status}`, isPassingStatus(status))
    }

    async function* read(): AsyncGenerator<Buffer, void> {
      const chunks = body[Symbol.asyncIterator]() as AsyncIterator<Buffer, void>
      // A server that knows no ranges sends it all.
      let skipped = status === 200 ? (range?.offset ?? 0) : 0
      let left = range?.length ?? Infinity
      try {
        while (left > 0) {
          const next = await heard(chunks.next())
          if (next.done) return
          const part = next.value.subarray(skipped, skipped + left)
          skipped = Math.max(0, skipped - next.value.length)
          left -= part.length
          if (part.length) yield part
        }
      } finally {
        end()
      }
    }

    const headers = new Map(response.headers)
    const total = status === 206 ? headers.get('content-range')?.split('/')[1] : headers.get('content-length')
    const size = headers.has('content-encoding') ? undefined : Number(total) || undefined
    const hasRanges = size !== undefined && (status === 206 || headers.get('accept-ranges') === 'bytes')
    const isRadio = response.headers.some(([name]) => name.startsWith('icy-'))
    return { url: response.url, size, hasRanges, isRadio, chunks: read() }
  }
}
