import { closeSync, openSync, readSync } from 'node:fs'
import { fileError } from '../host/files.ts'
import { Parser } from '../host/parser/parser.ts'
import { ReportBuilder } from '../host/parser/report.ts'
import { summarise } from './summary.ts'

export interface InspectOptions {
  json?: boolean
}

/** Reads straight into the parser's memory. */
function parseFile(path: string, parser: Parser): void {
  const fd = openSync(path, 'r')
  const { input } = parser
  for (let size; (size = readSync(fd, input));) parser.pushInput(size)
  closeSync(fd)
}

export async function inspect(path: string, { json }: InspectOptions): Promise<void> {
  const name = path === '-' ? 'standard input' : path
  const builder = new ReportBuilder()
  const parser = new Parser((events) => events.forEach((event) => builder.take(event)), { verifyRepeats: true })
  try {
    if (path === '-') for await (const block of process.stdin) parser.push(block as Buffer)
    else parseFile(path, parser)
  } catch (error) {
    throw fileError(`read ${name}`, error)
  }
  parser.end()
  parser.report()

  const report = builder.build()
  if (!report.packets)
    throw new Error(`${name} is not an MPEG transport stream: it holds no packets of 188, 192 or 204 bytes`)
  console.log(json ? JSON.stringify(report, null, 2) : summarise(report))
}
