import { Card, Label, List, View, cardHeight, useCallback, useState, useTheme, type Element } from 'yagi:ui'
import { Artwork } from './artwork.tsx'
import type { Section } from './sections.ts'
import type { Tile } from './tiles.ts'

const CARD_WIDTH = 240
const HEADING_HEIGHT = 50

export interface RowActions {
  onFocus(section: string, index: number, tile: Tile): void
  onSelect(tile: Tile): void
  onRemove(tile: Tile): void
}

function Row({ section, actions }: { section: Section; actions: RowActions }): Element {
  const { spacing } = useTheme()
  const [start] = useState(section.start)
  const keyOf = useCallback((index: number) => section.tileAt(index)?.key ?? index, [section])
  const renderItem = useCallback(
    (index: number) => {
      const tile = section.tileAt(index)
      if (!tile) return null
      const { title, subtitle, image, badge, badgeTone, progress, art } = tile
      return (
        <Card
          {...{ title, subtitle, image, badge, badgeTone, progress }}
          width={CARD_WIDTH}
          label={[...new Set([title, art.words, subtitle, badge])].filter(Boolean).join(', ')}
          onFocus={() => actions.onFocus(section.key, index, tile)}
          onSelect={() => actions.onSelect(tile)}
          onKey={(key, { isRepeat }) => {
            if (key !== 'ColorF0Red') return false
            if (!isRepeat) actions.onRemove(tile)
            return true
          }}
        >
          <Artwork {...art} width={CARD_WIDTH} />
        </Card>
      )
    },
    [section, actions],
  )
  return (
    <View>
      <View direction="row" gap={spacing.md} height={HEADING_HEIGHT} align="start">
        <Label variant="heading">{section.title}</Label>
        <Label variant="caption" tone="muted" marginTop={7}>
          {section.origin}
        </Label>
      </View>
      <List
        direction="row"
        anchor="edge"
        count={section.count}
        itemSize={CARD_WIDTH}
        gap={spacing.lg}
        index={start}
        {...{ keyOf, renderItem }}
      />
    </View>
  )
}

export function Rows({
  sections,
  actions,
  height,
}: {
  sections: Section[]
  actions: RowActions
  height: number
}): Element {
  const theme = useTheme()
  const keyOf = useCallback((index: number) => sections[index]?.key ?? index, [sections])
  const renderItem = useCallback(
    (index: number) => sections[index] && <Row section={sections[index]} actions={actions} />,
    [sections, actions],
  )
  const itemSize = HEADING_HEIGHT + cardHeight(theme, CARD_WIDTH) + theme.spacing.lg
  return <List autoFocus anchor="start" count={sections.length} {...{ height, itemSize, keyOf, renderItem }} />
}
