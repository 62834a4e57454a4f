import { SourceMap, type SourceMapPayload, type SourceMapping } from 'node:module'

const INLINE_MAP = '\n//# sourceMappingURL=data:application/json;base64,'
/** A line of a QuickJS stack: `at f (file:1:2)`, or `at file:1:2`. */
const FRAME = /\n?^( +at (?:[^\n(]{0,200}\()?)([^\n()]{1,300}):(\d+):(\d+)(?=\)?$)(\)?)/gm

/** Splits a module from its inline source map, with which it points stacks into the app's own files. */
export class StackMapper {
  readonly code: string
  readonly #encodedMap: string
  /** Read when first needed; null if there is none that can be read. */
  #map: SourceMap | null | undefined

  constructor(
    source: string,
    private readonly name: string,
  ) {
    const start = source.lastIndexOf(INLINE_MAP)
    const tail = start < 0 ? '' : source.slice(start + INLINE_MAP.length).trimEnd()
    this.#encodedMap = tail.includes('\n') ? '' : tail
    this.code = this.#encodedMap ? source.slice(0, start) : source
  }

  /** Frames in code that the compiler added are left out. */
  rewrite(text: string): string {
    return text.replace(FRAME, (frame, before: string, file: string, line: string, column: string, after: string) => {
      const map = file === this.name && this.#read()
      if (!map) return frame
      const entry = map.findEntry(Number(line) - 1, Number(column) - 1) as SourceMapping
      if (entry.generatedLine !== Number(line) - 1) return ''
      return `${frame.startsWith('\n') ? '\n' : ''}${before}${entry.originalSource}:${entry.originalLine + 1}:${entry.originalColumn + 1}${after}`
    })
  }

  #read(): SourceMap | null {
    try {
      if (this.#map === undefined)
        this.#map = new SourceMap(JSON.parse(Buffer.from(this.#encodedMap, 'base64').toString()) as SourceMapPayload)
    } catch {
      this.#map = null
    }
    return this.#map
  }
}
