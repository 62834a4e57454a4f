import type { Gate } from './gate.ts'

export interface DownloadLimits {
  maxBytes: number
  timeoutMs: number
  stop: AbortSignal
}

/** A whole file, in memory. An error's message is a clause that gives the cause. */
export async function download(
  gate: Gate,
  url: string,
  { maxBytes, timeoutMs, stop }: DownloadLimits,
): Promise<Buffer> {
  stop.throwIfAborted()
  const controller = new AbortController()
  const abort = (): void => controller.abort(stop.reason)
  stop.addEventListener('abort', abort)
  const timer = setTimeout(() => controller.abort(new Error(`it took over ${timeoutMs / 1000} s`)), timeoutMs)
  try {
    const { status, body } = await gate.open({ url, signal: controller.signal })
    if (status !== 200) {
      body.destroy()
      throw new Error(`the server answered ${status}`)
    }
    const chunks: Buffer[] = []
    let size = 0
    for await (const chunk of body as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > maxBytes) throw new Error(`it is over the limit of ${maxBytes >> 20} MB`)
      chunks.push(chunk)
    }
    return Buffer.concat(chunks)
  } finally {
    clearTimeout(timer)
    stop.removeEventListener('abort', abort)
  }
}
