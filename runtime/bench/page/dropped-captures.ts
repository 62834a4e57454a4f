import { mkdtempSync } from 'node:fs'
import { rm, writeFile } from 'node:fs/promises'
import type { IncomingMessage } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { errorCode, fileError, messageOf } from '../../host/files.ts'
import { Parser } from '../../host/parser/parser.ts'
import type { Television } from '../../host/television.ts'
import type { Tuning } from '../../protocol/drivers.ts'
import { bodyOf, Refusal } from './body.ts'
import { MAX_CAPTURE_BYTES, TOO_LARGE, type AiredCapture } from './wire.ts'

const MAX_CAPTURES = 8
/** A file is judged by this much of its start. */
const SAMPLE_BYTES = 4 << 20

function requirePackets(sample: Buffer[]): void {
  const size = sample.reduce((total, { length }) => total + length, 0)
  if (!size) throw new Refusal(415, 'It is empty')
  let packetBytes = 0
  const parser = new Parser((events) => {
    for (const event of events) if (event.type === 'statistics') packetBytes = event.packets * event.packetSize
  })
  for (const piece of sample) parser.push(piece)
  parser.end()
  parser.report()
  parser.close()
  // Any large file has a few sync bytes that are a packet apart.
  if (packetBytes < size / 2)
    throw new Refusal(
      415,
      'It is not an MPEG transport stream: it does not start with packets of 188, 192 or 204 bytes',
    )
}

/** Passes on nothing until the start has proved to be a transport stream. */
async function* checked(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const sample: Buffer[] = []
  let size = 0
  for await (const piece of pieces) {
    if (size >= SAMPLE_BYTES) yield piece
    else if (sample.push(piece) && (size += piece.length) >= SAMPLE_BYTES) yield* release()
  }
  if (size < SAMPLE_BYTES) yield* release()

  function release(): Buffer[] {
    requirePackets(sample)
    return sample.splice(0)
  }
}

/** The captures that have been dropped on the page. Each is a temporary file, on the air until the TV stops. */
export class DroppedCaptures {
  #folder: string | undefined
  #count = 0
  #isBusy = false

  constructor(private readonly tv: Television) {}

  async take(request: IncomingMessage): Promise<AiredCapture> {
    if (this.#isBusy) throw new Refusal(409, 'Another capture is on its way; drop this one when that is on the air')
    if (this.#count === MAX_CAPTURES)
      throw new Refusal(409, `${MAX_CAPTURES} captures have been dropped already; start the TV again to drop more`)
    this.#isBusy = true
    try {
      return await this.#scan(await this.#putOnAir(request))
    } finally {
      this.#isBusy = false
    }
  }

  async close(): Promise<void> {
    if (this.#folder) await rm(this.#folder, { recursive: true, force: true, maxRetries: 2 })
  }

  async #putOnAir(request: IncomingMessage): Promise<Tuning> {
    const path = join((this.#folder ??= mkdtempSync(join(tmpdir(), 'yagi-dropped-'))), `${this.#count}.ts`)
    try {
      await writeFile(path, checked(bodyOf(request, MAX_CAPTURE_BYTES, TOO_LARGE))).catch((error: unknown) => {
        throw errorCode(error) ? fileError(`keep it in ${tmpdir()}`, error) : error
      })
      // The first scan must be over, as there is only one at a time.
      await this.tv.api.call('setup.await', {})
      const tuning = await this.tv.addCapture(path)
      this.#count++
      return tuning
    } catch (error) {
      await rm(path, { force: true })
      throw error
    }
  }

  /** Scans its frequency alone, and shows its first channel. */
  async #scan(tuning: Tuning): Promise<AiredCapture> {
    const { api } = this.tv
    const found = await api.call('scan.tunings', { tunings: [tuning] }).catch((error: unknown) => {
      throw new Error(`It is on the air at ${tuning.frequencyHz / 1e6} MHz, but was not scanned: ${messageOf(error)}`)
    })
    const shown = found.find(({ kind }) => kind === 'tv') ?? found[0]
    // The screen itself tells why a channel cannot be shown.
    if (shown) await api.call('sessions.tune', { channel: shown.id }).catch(() => {})
    return { frequencyHz: tuning.frequencyHz, channels: found.map(({ number, name }) => ({ number, name })) }
  }
}
