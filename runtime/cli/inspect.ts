import { once } from 'node:events'
import { closeSync, fstatSync, openSync, readSync } from 'node:fs'
import { fileError } from '../host/files.ts'
import { XmltvGuide } from '../host/guide/xmltv.ts'
import type { Parser } from '../host/parser/parser.ts'
import { Inspection, type Report } from '../host/parser/report.ts'
import { Progress } from './progress.ts'
import { summarise } from './summary.ts'
import { UsageError } from './terminal.ts'

export interface InspectOptions {
  json?: boolean
  xmltv?: boolean
}

/** Reads straight into the parser's memory. */
function parseFile(path: string, parser: Parser): void {
  const fd = openSync(path, 'r')
  const progress = new Progress(fstatSync(fd).size)
  const { input } = parser
  try {
    for (let size; (size = readSync(fd, input)); progress.advance(size)) parser.pushInput(size)
  } finally {
    progress.clear()
    closeSync(fd)
  }
}

async function parseStandardInput(parser: Parser): Promise<void> {
  const progress = new Progress(0)
  try {
    for await (const block of process.stdin as AsyncIterable<Buffer>) {
      parser.push(block)
      progress.advance(block.length)
    }
  } finally {
    progress.clear()
  }
}

/** An item of a list to a line, so that no one string need hold a whole guide. */
function* jsonOf(report: Report): Generator<string> {
  const fields = Object.entries(report).filter(([, value]) => value !== undefined) as [string, unknown][]
  for (const [index, [key, value]] of fields.entries()) {
    yield `${index ? ',' : '{'}\n  "${key}": `
    if (Array.isArray(value) && value.length) {
      for (const [at, item] of value.entries()) yield `${at ? ',' : '['}\n    ${JSON.stringify(item)}`
      yield '\n  ]'
    } else {
      yield JSON.stringify(value, null, 2).replaceAll('\n', '\n  ')
    }
  }
  yield '\n}\n'
}

function xmltvOf(
  guide: XmltvGuide,
  { originalNetworkId = 0, transportStreamId = 0, services }: Report,
): Iterable<string> {
  return guide.write(services.map((service) => ({ ...service, originalNetworkId, transportStreamId })))
}

async function print(pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) if (!process.stdout.write(piece)) await once(process.stdout, 'drain')
}

export async function inspect(path: string, { json, xmltv }: InspectOptions): Promise<void> {
  if (json && xmltv) throw new UsageError('Give either --json or --xmltv')
  const name = path === '-' ? 'standard input' : path
  const guide = xmltv ? new XmltvGuide() : undefined
  const inspection = new Inspection((event) => event.type === 'eit' && guide?.add(event))
  try {
    if (path === '-') await parseStandardInput(inspection.parser)
    else parseFile(path, inspection.parser)
  } catch (error) {
    throw fileError(`read ${name}`, error)
  }

  const report = inspection.finish()
  if (!report.packets)
    throw new Error(`${name} is not an MPEG transport stream: it holds no packets of 188, 192 or 204 bytes`)
  await print(guide ? xmltvOf(guide, report) : json ? jsonOf(report) : [summarise(report), '\n'])
}
