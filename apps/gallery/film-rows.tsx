import { Label, useTheme, View, type Element } from 'yagi:ui'
import type { CardItem, RowSpec } from 'yagi:ui/screens'
import { films } from './films.ts'
import type { Strings } from './strings.ts'

function RankCard({ film, isFocused }: { film: CardItem; isFocused: boolean }): Element {
  const { colors, radius, spacing } = useTheme()
  const background = isFocused ? colors.focus : colors.surface
  return (
    <View
      grow={1}
      direction="row"
      align="center"
      gap={spacing.md}
      paddingX={spacing.lg}
      radius={radius.lg}
      background={background}
    >
      <Label variant="display" tone={isFocused ? 'onFocus' : 'accent'} shrink={0}>
        {Number(film.id) + 1}
      </Label>
      <Label tone={isFocused ? 'onFocus' : 'text'} lines={2}>
        {film.title}
      </Label>
    </View>
  )
}

/** One row of each kind, and one in each state. */
export function filmRows(strings: Strings, onSelect: (film: CardItem) => void): RowSpec[] {
  const marks = (index: number): Partial<CardItem> => [{ progress: 0.4 }, { badge: strings.fresh }][index % 4] ?? {}
  const long = { title: strings.longTitle, subtitle: strings.longTitle }
  const rows: RowSpec[] = [
    { id: 'featured', title: strings.featured, items: films(40, 0, marks) },
    { id: 'posters', title: strings.posters, items: films(40, 15), cardSize: { width: 180, height: 240 } },
    {
      id: 'own',
      title: strings.ownCards,
      items: films(10),
      cardSize: { width: 256, height: 112 },
      renderCard: (film, isFocused) => <RankCard film={film} isFocused={isFocused} />,
    },
    { id: 'long', title: `${strings.longTitles}: ${strings.longTitle}`, items: films(8, 4, () => long) },
    { id: 'loading', title: strings.loadingRow, items: undefined },
    { id: 'empty', title: strings.emptyRow, items: [] },
    { id: 'failed', title: strings.failedRow, items: [], error: strings.failure },
  ]
  return rows.map((row) => ({ ...row, onSelect }))
}
