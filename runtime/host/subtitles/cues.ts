// The host's side of the subtitle decoders in Wasm.

import type { CueLine, SubtitleSource } from '../../protocol/subtitles.ts'
import type { Parser } from '../parser/parser.ts'

/** As `Carrier` in assembly/subtitles/streams.ts. */
const CARRIERS = ['mpeg2video', 'h264', 'hevc', 'dvb_teletext', 'dvb_subtitle', 'arib_caption']

export interface SubtitleExports {
  readSubtitles(pid: number, carrier: number, page: number, ancillaryPage: number): void
  readAllTextSubtitles(): void
}

/** Has the parser emit the source's cues, if it has a decoder for them. */
export function decodeSubtitles(parser: Parser, { pid, codec, service }: SubtitleSource): void {
  const carrier = CARRIERS.indexOf(codec)
  const page = service?.page ?? 0
  if (carrier >= 0)
    parser.exportsAs<SubtitleExports>().readSubtitles(pid, carrier, page, service?.ancillaryPage ?? page)
}

export function textOf({ spans }: CueLine): string {
  return spans
    .map(({ text }) => text)
    .join('')
    .normalize()
}
