// One run of yagi-remux. drivers/remux/host.h describes what is said to it and by it.

import { spawn, type ChildProcessByStdio } from 'node:child_process'
import { existsSync } from 'node:fs'
import type { Socket } from 'node:net'
import type { Readable, Writable } from 'node:stream'
import { projectPath } from '../../paths.ts'
import { RemuxError } from './types.ts'

export const REMUX_PATH = projectPath('drivers/build/Release/yagi-remux')

const HEADER_BYTES = 5
const MAX_MESSAGE_BYTES = 64 * 1024 * 1024

export interface Message {
  type: string
  body: Buffer
}

export class Program {
  readonly #child: ChildProcessByStdio<Writable, Readable, null>
  readonly #output: AsyncIterator<Buffer>
  #unread: Buffer = Buffer.alloc(0)

  constructor() {
    if (!existsSync(REMUX_PATH))
      throw new RemuxError('unavailable', 'This format needs libavformat; `yagi doctor` says how to add it')
    this.#child = spawn(REMUX_PATH, { stdio: ['pipe', 'pipe', 'ignore'], env: {} })
    // However it fails, its output ends, and `receive` reports that.
    this.#child.on('error', () => undefined)
    this.#child.stdin.on('error', () => undefined)
    this.#output = this.#child.stdout[Symbol.asyncIterator]() as AsyncIterator<Buffer>
    // It ends with its input, so it need never keep the host alive. While it is awaited, the timer of `receive` does.
    for (const handle of [this.#child, this.#child.stdin as Socket, this.#child.stdout as Socket]) handle.unref()
  }

  get pid(): number | undefined {
    return this.#child.pid
  }

  get isRunning(): boolean {
    return this.#child.exitCode === null && this.#child.signalCode === null
  }

  send(line: string, bytes?: Uint8Array): void {
    this.#child.stdin.write(`${line}\n`)
    if (bytes?.length) this.#child.stdin.write(bytes)
  }

  async receive(timeoutMs: number): Promise<Message> {
    let hasHung = false
    const watchdog = setTimeout(() => {
      hasHung = true
      this.kill()
    }, timeoutMs)
    try {
      const header = await this.#take(HEADER_BYTES)
      const size = header.readUInt32BE(1)
      if (size > MAX_MESSAGE_BYTES) throw new RangeError('The message is too long')
      return { type: header.toString('latin1', 0, 1), body: await this.#take(size) }
    } catch {
      throw new RemuxError('crashed', `The remuxer ${hasHung ? 'hung' : 'crashed'} on this stream`)
    } finally {
      clearTimeout(watchdog)
    }
  }

  kill(): void {
    this.#child.kill('SIGKILL')
    this.#child.stdin.destroy()
    this.#child.stdout.destroy()
  }

  async #take(size: number): Promise<Buffer> {
    const parts = [this.#unread]
    for (let gathered = this.#unread.length; gathered < size;) {
      const next = await this.#output.next()
      if (next.done) throw new RangeError('The output has ended')
      parts.push(next.value)
      gathered += next.value.length
    }
    const all = parts.length > 1 ? Buffer.concat(parts) : this.#unread
    this.#unread = all.subarray(size)
    return all.subarray(0, size)
  }
}

const SPARE_LIFE_MS = 60_000
/** By then the first picture is up, and is not slowed. */
const NEXT_SPARE_MS = 750
let spare: { program: Program; expiry: NodeJS.Timeout } | undefined

/** Has the program load its libraries now, while a manifest is fetched, say. Unused, it ends after a minute. */
export function warmRemuxer(): void {
  if (spare) return void spare.expiry.refresh()
  if (!existsSync(REMUX_PATH)) return
  spare = { program: new Program(), expiry: setTimeout(() => takeSpare()?.kill(), SPARE_LIFE_MS).unref() }
}

function takeSpare(): Program | undefined {
  const taken = spare
  spare = undefined
  clearTimeout(taken?.expiry)
  return taken?.program.isRunning ? taken.program : undefined
}

/** Loading its libraries is much of a tune, and one tune often follows another: so the next is made ready. */
export function startProgram(): Program {
  setTimeout(warmRemuxer, NEXT_SPARE_MS).unref()
  return takeSpare() ?? new Program()
}
