// Fonts, and breaking text into lines.

import { GlobalFonts, createCanvas } from '@napi-rs/canvas'
import type { TextProps } from '../../protocol/scene.ts'
import { dependencyPath } from '../paths.ts'

const DEFAULT_SIZE = 24
const LINE_SPACING = 1.3
const ELLIPSIS = '…'
const FIRST_TRY = 128
/** What measuring costs whatever the length, in characters. */
const MEASURING_EFFORT = 16
const MAX_WIDTHS_KEPT = 4000
const MAX_LENGTH_KEPT = 200
/** A letter with its marks, or emoji that are joined: a line is never broken inside one. */
const CLUSTER = /\p{RI}{2}|.(?:[\p{M}\p{Emoji_Modifier}]|\u200d.?){0,30}/gsu
const RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u

GlobalFonts.registerFromPath(dependencyPath('@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf'), 'Inter')
GlobalFonts.registerFromPath(dependencyPath('@expo-google-fonts/inter/700Bold/Inter_700Bold.ttf'), 'Inter Bold')
GlobalFonts.registerFromPath(dependencyPath('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'), 'Yagi Fallback')

const ruler = createCanvas(1, 1).getContext('2d')
/** By font and text. Lists show the same words again and again as they scroll. */
const widths = new Map<string, number>()
let font = ''
let effort = 0

export interface SetText {
  font: string
  lines: string[]
  lineHeight: number
  width: number
  direction?: 'ltr' | 'rtl'
}

function widthOf(text: string): number {
  if (!text) return 0
  effort += MEASURING_EFFORT + text.length
  if (text.length > MAX_LENGTH_KEPT) return ruler.measureText(text).width
  if (widths.size > MAX_WIDTHS_KEPT) widths.clear()
  const key = `${font}\n${text}`
  const width = widths.get(key) ?? ruler.measureText(text).width
  widths.set(key, width)
  return width
}

function clustersOf(text: string): string[] {
  return text.match(CLUSTER) ?? []
}

/** That of the first letter (UAX #9, P2), so that a Hebrew title reads well in an English list, and the reverse. */
function directionOf(text: string): 'ltr' | 'rtl' {
  return RIGHT_TO_LEFT.test(/[\p{L}\u200e\u200f]/u.exec(text)?.[0] ?? '') ? 'rtl' : 'ltr'
}

/** Grows with all that is measured, in characters. */
export function typesettingEffort(): number {
  return effort
}

/** Measures a long text by ever longer beginnings, so that the cost is that of what fits. */
function fitsIn(text: string, maxWidth: number): boolean {
  for (let length = FIRST_TRY; length < text.length && maxWidth < Infinity; length *= 2)
    if (widthOf(text.slice(0, length).replace(/\p{Surrogate}$/u, '')) > maxWidth) return false
  return widthOf(text) <= maxWidth
}

/** How many of the characters fit, with `suffix` after them. */
function fitting(characters: string[], suffix: string, maxWidth: number): number {
  let [fits, overflows] = [0, characters.length + 1]
  while (overflows - fits > 1) {
    const count = Math.min((fits + overflows) >> 1, 2 * fits + FIRST_TRY)
    if (widthOf(characters.slice(0, count).join('') + suffix) <= maxWidth) fits = count
    else overflows = count
  }
  return fits
}

/** Splits off the first line: at a line break, else at the last space that fits, else within the word. */
function breakLine(text: string, maxWidth: number): [line: string, rest: string] {
  const paragraph = text.split('\n', 1)[0] ?? ''
  if (fitsIn(paragraph, maxWidth)) return [paragraph, text.slice(paragraph.length + 1)]
  const characters = clustersOf(paragraph)
  const count = Math.max(1, fitting(characters, '', maxWidth))
  const space = characters.lastIndexOf(' ', count)
  const line = characters.slice(0, space > 0 ? space : count).join('')
  return [line, text.slice(line.length).trimStart()]
}

function lastLine(text: string, maxWidth: number): string {
  const line = text.replaceAll('\n', ' ')
  if (fitsIn(line, maxWidth)) return line
  const characters = clustersOf(line)
  return (
    characters
      .slice(0, fitting(characters, ELLIPSIS, maxWidth))
      .join('')
      .trimEnd() + ELLIPSIS
  )
}

/** Few fonts have the boxed ideographs of Japanese guides, so they are set in brackets. */
function drawable(text: string): string {
  return text
    .replace(/\0|\p{Surrogate}/gu, '')
    .replace(/[\u{1f210}-\u{1f23b}]/gu, (boxed) => `[${boxed.normalize('NFKC')}]`)
}

export function setText(
  text: string,
  { size = DEFAULT_SIZE, weight, lines: maxLines = 1, lineHeight = Math.round(size * LINE_SPACING) }: TextProps,
  maxWidth: number,
): SetText {
  const wanted = `${size}px "${weight === 'bold' ? 'Inter Bold' : 'Inter'}", "Yagi Fallback", sans-serif`
  if (wanted !== font) ruler.font = font = wanted
  const lines: string[] = []
  for (let rest = drawable(text); rest;) {
    const [line, after] = lines.length + 1 < maxLines ? breakLine(rest, maxWidth) : [lastLine(rest, maxWidth), '']
    lines.push(line)
    rest = after
  }
  return {
    font,
    lines,
    lineHeight,
    direction: directionOf(text),
    width: Math.ceil(Math.max(0, ...lines.map(widthOf))),
  }
}
