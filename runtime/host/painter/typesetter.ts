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

GlobalFonts.registerFromPath(dependencyPath('@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf'), 'Inter')
GlobalFonts.registerFromPath(dependencyPath('@expo-google-fonts/inter/700Bold/Inter_700Bold.ttf'), 'Inter Bold')
GlobalFonts.registerFromPath(dependencyPath('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'), 'Yagi Fallback')

const ruler = createCanvas(1, 1).getContext('2d')
let effort = 0

export interface SetText {
  font: string
  lines: string[]
  lineHeight: number
  width: number
}

function widthOf(text: string): number {
  if (!text) return 0
  effort += MEASURING_EFFORT + text.length
  return ruler.measureText(text).width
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
  const characters = [...paragraph]
  const count = Math.max(1, fitting(characters, '', maxWidth))
  const space = characters.lastIndexOf(' ', count)
  const line = characters.slice(0, space > 0 ? space : count).join('')
  return [line, text.slice(line.length).trimStart()]
}

function lastLine(text: string, maxWidth: number): string {
  const line = text.replaceAll('\n', ' ')
  if (fitsIn(line, maxWidth)) return line
  const characters = [...line]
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
  { size = DEFAULT_SIZE, weight, lines: maxLines = 1 }: TextProps,
  maxWidth: number,
): SetText {
  const font = `${size}px "${weight === 'bold' ? 'Inter Bold' : 'Inter'}", "Yagi Fallback", sans-serif`
  ruler.font = font
  const lines: string[] = []
  for (let rest = drawable(text); rest;) {
    const [line, after] = lines.length + 1 < maxLines ? breakLine(rest, maxWidth) : [lastLine(rest, maxWidth), '']
    lines.push(line)
    rest = after
  }
  return {
    font,
    lines,
    lineHeight: Math.round(size * LINE_SPACING),
    width: Math.ceil(Math.max(0, ...lines.map(widthOf))),
  }
}
