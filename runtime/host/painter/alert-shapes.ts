// Lays an emergency alert out at the top of the screen, clear of subtitles and of live TV's banner.

import type { AlertView } from '../../protocol/alerts.ts'
import { SCENE_SIZE } from '../../protocol/scene.ts'
import type { Shape } from './shapes.ts'
import { setText, type SetText } from './typesetter.ts'

const PANEL = { x: 48, y: 32, width: SCENE_SIZE.width - 96 }
const PADDING = 24
const GAP = 10
const WIDTH = PANEL.width - 2 * PADDING
const LINES_A_PAGE = 4
const BACKGROUND = '#a4111aff'

interface Row {
  content: string
  set: SetText
}

function panelOf(rows: Row[]): Shape[] {
  let y = PANEL.y + PADDING
  const texts = rows.map((row): Shape => {
    const area = { x: PANEL.x + PADDING, y, width: WIDTH, height: row.set.lines.length * row.set.lineHeight }
    y += area.height + GAP
    return { kind: 'text', area, color: '#ffffff', ...row }
  })
  const area = { ...PANEL, height: y - GAP + PADDING - PANEL.y }
  return [{ kind: 'box', area, color: BACKGROUND, radius: 12 }, ...texts]
}

/** The shapes of each page. All pages are of one height, and have the whole text as their content. */
export function alertPages({ title, text, channel, isDismissible }: AlertView): Shape[][] {
  const heading = { content: title, set: setText(title, { size: 32, weight: 'bold' }, WIDTH) }
  const body = setText(text.replace(/\s+/g, ' '), { size: 28, lines: Infinity }, WIDTH)
  const count = Math.max(1, Math.ceil(body.lines.length / LINES_A_PAGE))
  const length = Math.min(LINES_A_PAGE, body.lines.length)
  return Array.from({ length: count }, (_, page) => {
    const lines = Array.from({ length }, (_, line) => body.lines[page * LINES_A_PAGE + line] ?? '')
    const notes = [
      count > 1 && `Page ${page + 1} of ${count}`,
      channel && `Details on ${channel.number} ${channel.name}`,
      isDismissible && 'Press Back to dismiss',
    ]
    const content = notes.filter(Boolean).join('  ·  ')
    const footer = content ? [{ content, set: setText(content, { size: 20 }, WIDTH) }] : []
    return panelOf([heading, { content: text, set: { ...body, lines } }, ...footer])
  })
}
