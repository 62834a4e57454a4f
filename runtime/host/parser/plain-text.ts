import { Parser } from './parser.ts'

/** As in a section, which is what the parser's buffers are made for. A longer text is cut. */
const MAX_TEXT_BYTES = 4096

/** From DVB-coded texts (EN 300 468 annex A), in hex. */
export function decodeTexts(texts: string[]): string[] {
  if (!texts.length) return []
  const decoded: string[] = []
  const parser = new Parser((events) =>
    decoded.push(...events.map((event) => ('text' in event ? String(event.text) : ''))),
  )
  const wasm = parser.exportsAs<{ decodeText(size: number): void }>()
  for (const text of texts) wasm.decodeText(parser.input.write(text, 0, MAX_TEXT_BYTES, 'hex'))
  parser.close()
  return decoded
}
