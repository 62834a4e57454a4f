// WebVTT (W3C, §4): its times and text. Cues are shown centred at the foot of the picture, whatever their settings.

import type { CueLine, TextCue } from '../../protocol/subtitles.ts'
import { decodeText } from '../files.ts'
import { StreamError } from './faults.ts'

const ROWS = 16
const COLUMNS = 48
const MAX_LINES = 6
const MAX_CUE_LENGTH = 2000
const WHITE = 0xffffff
const TIME = String.raw`(?:(\d{1,4}):)?(\d\d):(\d\d)[.,](\d{3})`
const TIMING = new RegExp(String.raw`^${TIME}\s*-->\s*${TIME}`)
const NAMED: Record<string, string> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
  nbsp: '\xa0',
  lrm: '',
  rlm: '',
}

export interface WebVttCue {
  fromMs: number
  toMs: number
  text: string
}

const msOf = ([hours, minutes, seconds, ms]: (string | undefined)[]): number =>
  ((Number(hours ?? 0) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 + Number(ms)

export function parseWebVtt(bytes: Uint8Array): WebVttCue[] {
  const lines = decodeText(bytes)
    .trim()
    .split(/\r\n?|\n/)
  if (!/^WEBVTT/i.test(lines[0] ?? '')) throw new StreamError('format', 'The subtitles do not start with WEBVTT')
  const cues: WebVttCue[] = []
  let cue: WebVttCue | undefined
  for (const line of lines.map((text) => text.trim())) {
    const times = TIMING.exec(line)
    if (times) cues.push((cue = { fromMs: msOf(times.slice(1)), toMs: msOf(times.slice(5)), text: '' }))
    else if (!line) cue = undefined
    else if (cue) cue.text = (cue.text ? `${cue.text}\n${line}` : line).slice(0, MAX_CUE_LENGTH)
  }
  return cues
}

function unescaped(text: string): string {
  return text.replace(/&(?:(\w+)|#(\d{1,7}|x[\da-f]{1,6}));/gi, (whole, name?: string, code?: string) => {
    if (name) return Object.hasOwn(NAMED, name) ? (NAMED[name] ?? '') : whole
    return Number(`0${code}`) <= 0x10ffff ? String.fromCodePoint(Number(`0${code}`)) : whole
  })
}

const widthOf = (spans: CueLine['spans']): number => spans.reduce((sum, { text }) => sum + text.length, 0)

function rowsOf({ text }: WebVttCue): CueLine['spans'][] {
  let row: CueLine['spans'] = []
  const rows = [row]
  let isItalic = false
  for (const [token] of text.matchAll(/<[^<>]*>|\n|[^<\n ]{1,40} *| +/g)) {
    if (/^<\/?i[.>]/.test(token)) isItalic = token[1] !== '/'
    if (token.startsWith('<')) continue
    const word = unescaped(token)
    if (token === '\n' || widthOf(row) + word.trimEnd().length > COLUMNS) rows.push((row = []))
    const last = row.at(-1)
    if (last?.isItalic === isItalic) last.text += word
    else if (token !== '\n') row.push({ text: word, rgb: WHITE, isItalic })
  }
  return rows.filter(widthOf)
}

export function layOut(cues: WebVttCue[]): TextCue {
  const rows = cues.slice(0, MAX_LINES).flatMap(rowsOf).slice(0, MAX_LINES)
  const lines = rows.map((spans, index) => ({
    row: ROWS - rows.length + index,
    column: (COLUMNS - widthOf(spans)) / 2,
    spans,
  }))
  // The painter takes any grid of characters, and reads only its size and lines.
  return { type: 'textCue', format: 'teletext', page: 0, pid: 0, rows: ROWS, columns: COLUMNS, lines }
}
