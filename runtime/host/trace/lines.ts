import { createReadStream } from 'node:fs'
import { PassThrough, pipeline, type Readable } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { errorCode, fileError } from '../files.ts'

/** Twice the core's heap: no message can be longer. */
const MAX_LINE_CHARS = 256 << 20

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le'
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : 'utf-8'
}

async function* bytesOf(path: string): AsyncGenerator<Buffer> {
  const blocks = (createReadStream(path) as AsyncIterable<Buffer>)[Symbol.asyncIterator]()
  try {
    const first = await blocks.next()
    if (first.done) return
    const start = first.value
    async function* all(): AsyncGenerator<Buffer> {
      yield start
      yield* { [Symbol.asyncIterator]: () => blocks }
    }
    const plain: Readable & NodeJS.WritableStream =
      start[0] === 0x1f && start[1] === 0x8b ? createGunzip() : new PassThrough()
    // A failure comes out of `plain`.
    pipeline(all, plain, () => {})
    yield* plain as AsyncIterable<Buffer>
  } catch (error) {
    // A compressed file that is cut short is read as far as it goes, as a plain one is.
    if (errorCode(error) !== 'Z_BUF_ERROR') throw fileError(`read ${path}`, error)
  }
}

/** The lines of a text file of any length, which may be gzipped, without the white space around each. */
export async function* linesOf(path: string): AsyncGenerator<string[]> {
  let decoder: InstanceType<typeof TextDecoder> | undefined
  let rest = ''
  for await (const bytes of bytesOf(path)) {
    decoder ??= new TextDecoder(encodingOf(bytes))
    const text = decoder.decode(bytes, { stream: true })
    // A CRLF that is parted gives a blank line.
    const lines = text.split(/\r\n?|\n/)
    lines[0] = rest + (lines[0] ?? '')
    rest = lines.pop() ?? ''
    if (rest.length > MAX_LINE_CHARS) throw new Error(`Cannot read ${path}: a line is over the limit of 256 MB`)
    yield lines.map((line) => line.trim())
  }
  yield [rest.trim()]
}
