import type { TVChannel, TVProgram } from 'yagi:guide'
import { Icon, Label, useMemo, useTheme, View, type Element, type Theme } from 'yagi:ui'
import type { Bookings } from './bookings.ts'
import type { Cell } from './cells.ts'
import { iconOf, markOf } from './marks.ts'
import { useStrings } from './strings.ts'
import { SPAN_MS } from './timeline.ts'

export const ROW_HEIGHT = 64
export const CHANNEL_WIDTH = 272
const TIME_WIDTH = 880
const GAP = 4
/** A narrower cell would show nothing but an ellipsis. */
const MIN_TEXT_WIDTH = 64
const UNREAD: Cell<TVProgram>[] = [{ startMs: -Infinity, endMs: Infinity, program: null }]

/** Of a time after the view's start, or else of the nearer edge. */
export const xOf = (offsetMs: number): number =>
  CHANNEL_WIDTH + Math.round(TIME_WIDTH * Math.max(0, Math.min(1, offsetMs / SPAN_MS)))

interface RowProps {
  channel: TVChannel
  /** Undefined while they are fetched. */
  cells: Cell<TVProgram>[] | undefined
  startMs: number
  /** Only in the cursor's row. */
  chosenMs: number | undefined
  isFocused: boolean
  isFavourite: boolean
  isWatched: boolean
  bookings: Bookings
  nowX: number
  edition: number
}

function drawChannel({ channel, chosenMs, isFavourite, isWatched }: RowProps, theme: Theme): Element {
  const isChosen = chosenMs !== undefined
  const background = isChosen ? theme.colors.raised : undefined
  return (
    <View
      direction="row"
      align="center"
      gap={10}
      paddingX={12}
      width={CHANNEL_WIDTH - GAP}
      height={ROW_HEIGHT - GAP}
      radius={theme.radius.sm}
      background={background}
    >
      <Label variant="caption" weight="bold" tone={isWatched ? 'accent' : 'muted'} minWidth={38} shrink={0}>
        {channel.number}
      </Label>
      <Label tone={isWatched ? 'accent' : 'text'} grow={1}>
        {channel.name}
      </Label>
      {channel.isParentalLocked && <Icon name="lock" size={18} tone="muted" />}
      {isFavourite && <Icon name="star" size={18} tone="accent" />}
    </View>
  )
}

function drawCell(cell: Cell<TVProgram>, text: string, row: RowProps, { colors, radius }: Theme): Element {
  const { startMs, chosenMs = NaN, nowX } = row
  const left = xOf(cell.startMs - startMs)
  const right = xOf(cell.endMs - startMs)
  const width = Math.max(2, right - left - GAP)
  const isLit = row.isFocused && cell.startMs <= chosenMs && chosenMs < cell.endMs
  const isOnNow = cell.program !== null && left < nowX && nowX < right
  const background = isLit ? colors.focus : isOnNow ? colors.raised : colors.surface
  const restingTone = cell.program && right > nowX ? 'text' : 'muted'
  const mark = markOf(row.bookings, cell.program)
  const hasText = width >= MIN_TEXT_WIDTH
  return (
    <View
      key={cell.startMs}
      {...{ left, width, background }}
      position="absolute"
      height={ROW_HEIGHT - GAP}
      radius={radius.sm}
      direction="row"
      align="center"
      justify={hasText ? 'start' : 'center'}
      gap={6}
      paddingX={hasText ? 14 : 0}
    >
      {mark && width > 20 && <Icon name={iconOf(mark)} size={20} tone="recording" />}
      {hasText && <Label tone={isLit ? 'onFocus' : restingTone}>{text}</Label>}
    </View>
  )
}

/** A key press draws again only the rows that it changes. */
export function Row(row: RowProps): Element {
  const [theme, strings] = [useTheme(), useStrings()]
  const { cells, startMs } = row
  const textOf = ({ program }: Cell<TVProgram>): string =>
    program ? program.title || strings.untitled : cells ? strings.noInformation : ''
  return useMemo(
    () => (
      <View height={ROW_HEIGHT}>
        {drawChannel(row, theme)}
        {(cells ?? UNREAD)
          .filter((cell) => cell.endMs > startMs && cell.startMs < startMs + SPAN_MS)
          .map((cell) => drawCell(cell, textOf(cell), row, theme))}
      </View>
    ),
    [theme, ...(Object.values(row) as unknown[])],
  )
}
