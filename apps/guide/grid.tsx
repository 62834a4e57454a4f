// The time grid. It is one focusable thing, and the cursor says which of its cells is lit.

import { Focusable, Label, useFormat, useMemo, useTheme, View, type Element, type FocusProps } from 'yagi:ui'
import { ROWS } from './cursor.ts'
import { whenOf } from './describe.ts'
import type { Guide } from './guide.ts'
import { markOf } from './marks.ts'
import { CHANNEL_WIDTH, Row, ROW_HEIGHT, xOf } from './row.tsx'
import { useStrings } from './strings.ts'
import { SLOT_MS, SLOTS } from './timeline.ts'

const RULER_HEIGHT = 40

function Ruler({ guide: { cursor, nowMs, digits, edition } }: { guide: Guide }): Element {
  const format = useFormat()
  const { startMs } = cursor
  const corner = digits || format.day(cursor.timeMs, nowMs)
  return useMemo(
    () => (
      <View height={RULER_HEIGHT} justify="center">
        <Label weight="bold" tone="accent" width={CHANNEL_WIDTH} paddingX={12}>
          {corner}
        </Label>
        {Array.from({ length: SLOTS }, (_, slot) => (
          <Label variant="caption" tone="muted" position="absolute" left={xOf(slot * SLOT_MS) + 14} width={120}>
            {format.time(startMs + slot * SLOT_MS)}
          </Label>
        ))}
      </View>
    ),
    [startMs, corner, edition],
  )
}

function NowLine({ left, rows }: { left: number; rows: number }): Element {
  const { accent } = useTheme().colors
  return (
    <View position="absolute" left={left - 5} top={RULER_HEIGHT - 10} width={10} align="center">
      <View width={10} height={10} radius={5} background={accent} />
      <View width={2} height={rows * ROW_HEIGHT - 4} background={`${accent}99`} />
    </View>
  )
}

export function TimeGrid({ guide, onKey }: { guide: Guide; onKey: FocusProps['onKey'] }): Element {
  const [strings, format] = [useStrings(), useFormat()]
  const { cursor, listings, bookings, edition, nowMs, channel, cell } = guide
  const { top, startMs } = cursor
  const { program } = cell
  const mark = markOf(bookings, program)
  const about = program ? [program.title, whenOf(program, format)] : [strings.noInformation]
  const label = [`${channel?.number} ${channel?.name}`, ...about, ...(mark ? [strings[mark]] : [])].join(', ')
  const channels = guide.lineup.slice(top, top + ROWS)
  const nowX = xOf(nowMs - startMs)
  return (
    <Focusable {...{ label, onKey }} autoFocus height={RULER_HEIGHT + ROWS * ROW_HEIGHT}>
      {(isFocused) => (
        <>
          <Ruler guide={guide} />
          {channels.map((shown) => (
            <Row
              key={shown.id}
              {...{ startMs, bookings, edition, nowX, isFocused }}
              channel={shown}
              cells={listings.cells(shown, startMs)}
              chosenMs={shown === channel ? cursor.timeMs : undefined}
              isFavourite={guide.favourites.has(shown.id)}
              isWatched={shown === guide.tuner?.currentChannel}
            />
          ))}
          {nowMs >= startMs && <NowLine left={nowX} rows={channels.length} />}
        </>
      )}
    </Focusable>
  )
}
