// The text subtitles of a stream, for `yagi inspect`.

import type { TextCue } from '../../protocol/subtitles.ts'
import type { ParserEvent } from '../../protocol/tables.ts'
import type { Parser } from '../parser/parser.ts'
import { textOf, type SubtitleExports } from './cues.ts'

/** A day of one service. Later ones are left out, so that memory does not grow with the file. */
const MAX_SUBTITLES = 50_000

export interface ReportedSubtitle extends Pick<TextCue, 'pid' | 'format' | 'page' | 'pts'> {
  text: string
}

/** A subtitle that comes letter by letter or row by row is listed once, whole; rolling ones line by line. */
export class SubtitleReport {
  readonly #subtitles: ReportedSubtitle[] = []
  readonly #growing = new Map<string, ReportedSubtitle>()

  configure(parser: Parser): void {
    parser.exportsAs<SubtitleExports>().readAllTextSubtitles()
  }

  take(event: ParserEvent): void {
    if (event.type !== 'textCue') return
    const { pid, format, page, pts, lines, isRolling } = event
    const text = lines
      .slice(isRolling ? -1 : 0)
      .map(textOf)
      .join('\n')
    const key = `${pid}.${format}.${page}`
    const growing = this.#growing.get(key)
    if (growing && text.startsWith(growing.text)) growing.text = text
    else if (!text || this.#subtitles.length >= MAX_SUBTITLES) this.#growing.delete(key)
    else {
      const subtitle = { pid, format, page, pts, text }
      this.#subtitles.push(subtitle)
      this.#growing.set(key, subtitle)
    }
  }

  build(): { subtitles: ReportedSubtitle[] } {
    return { subtitles: this.#subtitles }
  }
}
