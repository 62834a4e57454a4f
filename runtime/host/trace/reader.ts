import { crc32, inflateSync } from 'node:zlib'
import * as v from 'valibot'
import { CORE_HEAP_BYTES } from '../realms/core-image.ts'
import type { Snapshot } from '../realms/snapshot.ts'
import { FORMAT, INPUT_PREFIX, VERSION, type Build } from './format.ts'
import { linesOf } from './lines.ts'

const MAX_MEMORY_BYTES = CORE_HEAP_BYTES
const PAGE_BYTES = 4096

/** `line` is its number in the file. */
export type Entry = { line: number } & (
  | { is: 'header'; build: Build }
  | { is: 'boot' | 'gap' }
  | { is: 'snapshot'; snapshot: Snapshot }
  | { is: 'input'; json: string; monotonicMs: number }
  /** Something that the core sent, or its failure, as `format.ts` writes it. */
  | { is: 'effect'; text: string }
  | { is: 'end'; reason: string; isIntact: boolean }
)

const size = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MAX_MEMORY_BYTES))
const HEADER = v.object({ format: v.literal(FORMAT), version: v.number() })
const BUILD = v.object({ engine: v.number(), core: v.number() })
const INPUT = v.object({ in: v.object({ monotonicMs: v.number(), wallMs: v.number(), message: v.object({}) }) })
const END = v.object({ end: v.string(), crc: v.number() })
const SNAPSHOT = v.object({
  snapshot: v.object({
    key: v.string(),
    memoryBytes: v.pipe(size, v.minValue(16 << 20), v.multipleOf(65_536)),
    offsets: v.array(size),
  }),
  pages: v.string(),
})

function parse(text: string): object | undefined {
  try {
    return Object(JSON.parse(text)) as object
  } catch {
    return undefined
  }
}

function snapshotOf({ snapshot, pages }: v.InferOutput<typeof SNAPSHOT>): Snapshot | undefined {
  try {
    const contents = inflateSync(Buffer.from(pages, 'base64'), { maxOutputLength: MAX_MEMORY_BYTES })
    const fits = snapshot.offsets.every((offset) => offset + PAGE_BYTES <= snapshot.memoryBytes)
    return fits && contents.length === snapshot.offsets.length * PAGE_BYTES
      ? { ...snapshot, sent: [], contents }
      : undefined
  } catch {
    return undefined
  }
}

function entryOf(text: string, fields: object, line: number, crc: number): Entry | undefined {
  if (text.startsWith(INPUT_PREFIX) && v.is(INPUT, fields))
    return { line, is: 'input', json: text.slice(INPUT_PREFIX.length, -1), monotonicMs: fields.in.monotonicMs }
  if ('out' in fields || 'failed' in fields) return { line, is: 'effect', text }
  if ('boot' in fields) return { line, is: 'boot' }
  if ('gap' in fields) return { line, is: 'gap' }
  if (v.is(END, fields)) return { line, is: 'end', reason: fields.end, isIntact: fields.crc === crc }
  if (v.is(HEADER, fields) && v.is(BUILD, fields)) return { line, is: 'header', build: fields }
  const snapshot = v.is(SNAPSHOT, fields) && snapshotOf(fields)
  return snapshot ? { line, is: 'snapshot', snapshot } : undefined
}

function checkHeader(path: string, fields: object | undefined): void {
  if (!v.is(HEADER, fields)) throw new Error(`${path} is not a Yagi trace; record one with \`yagi run --trace FILE\``)
  if (fields.version !== VERSION)
    throw new Error(
      `${path} is a trace of version ${fields.version}, and this Yagi reads version ${VERSION}; use the Yagi that wrote it`,
    )
}

/** Throws at a line that is damaged. The last line may be cut short, and is then left out. */
export async function* readTrace(path: string): AsyncGenerator<Entry[]> {
  const damaged = (line: number): Error => new Error(`${path} is damaged on line ${line}; copy it again`)
  let [line, crc, hasBegun] = [0, 0, false]
  let cutLine: number | undefined
  for await (const texts of linesOf(path)) {
    const entries: Entry[] = []
    for (const text of texts) {
      line++
      if (!text) continue
      if (cutLine) throw damaged(cutLine)
      const fields = parse(text)
      if (!hasBegun || (fields && 'format' in fields)) checkHeader(path, fields)
      hasBegun = true
      const entry = fields && entryOf(text, fields, line, crc)
      if (entry) entries.push(entry)
      else if (fields) throw damaged(line)
      else cutLine = line
      crc = crc32(`${text}\n`, entry?.is === 'header' ? 0 : crc)
    }
    yield entries
  }
  if (!hasBegun) throw new Error(`${path} is empty; record a trace with \`yagi run --trace FILE\``)
}
