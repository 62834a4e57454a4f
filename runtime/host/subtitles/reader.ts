import type { BitmapCue, SubtitleEvent, SubtitleSource } from '../../protocol/subtitles.ts'
import type { SubtitleService } from '../../protocol/tables.ts'
import type { Subtitle } from '../painter/subtitle-shapes.ts'
import { Parser } from '../parser/parser.ts'
import { decodeSubtitles } from './cues.ts'
import { Timeline, type Timed } from './timeline.ts'

/** Text has no time-out of its own, and the command that erases it may be lost. */
const TEXT_TIMEOUT_MS = 16_000

function copyBitmaps({ width, height, regions }: BitmapCue, memory: Buffer): Subtitle {
  const copy = (at: number, size: number): Uint8Array<ArrayBuffer> => new Uint8Array(memory.subarray(at, at + size))
  return {
    type: 'bitmaps',
    width,
    height,
    regions: regions.map(({ pixelsAt, paletteAt, ...area }) => ({
      ...area,
      pixels: copy(pixelsAt, area.width * area.height),
      palette: new Uint32Array(copy(paletteAt, 256 * 4).buffer),
    })),
  }
}

/** Turns the packets of one PID into a timeline of the chosen service, and notes the others that it meets. */
export class SubtitleReader {
  readonly timeline = new Timeline<Timed & { subtitle: Subtitle }>()
  readonly services: SubtitleService[] = []
  readonly parser: Parser = new Parser((events) => {
    for (const event of events) if (event.type === 'textCue' || event.type === 'bitmapCue') this.#take(event)
  })

  constructor(private readonly source: SubtitleSource) {
    decodeSubtitles(this.parser, source)
  }

  #take(cue: SubtitleEvent): void {
    const { format, page, pts } = cue
    const isCues = (service?: SubtitleService): boolean => service?.format === format && service.page === page
    if (cue.type === 'textCue' && cue.lines.length && !this.services.some(isCues)) this.services.push({ format, page })
    if (!isCues(this.source.service)) return
    if (cue.type === 'textCue') this.timeline.add({ pts, timeoutMs: TEXT_TIMEOUT_MS, subtitle: cue })
    else
      this.timeline.add({
        pts,
        timeoutMs: cue.timeoutMs || TEXT_TIMEOUT_MS,
        subtitle: copyBitmaps(cue, this.parser.bytes),
      })
  }
}
