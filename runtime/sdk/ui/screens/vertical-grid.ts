import { h, type ComponentChildren as Children, type VNode } from 'preact'
import { EmptyState, FocusGroup, Grid, Label, Spinner, useTheme, View } from '../index.ts'
import { heightOfCard, useCards, USUAL_PICTURE } from './cards.ts'
import type { CardItem, RowProps } from './props.ts'
import { headingHeight, safeSize } from './room.ts'
import { useStrings } from './strings.ts'

export interface VerticalGridProps<Item extends CardItem = CardItem> extends RowProps<Item> {
  height?: number
  /** By default as many as fit. Without a `cardSize`, the cards share the width. */
  columns?: number
}

/** Lines of cards that scroll down, of which only those in view are built. */
export function VerticalGrid<Item extends CardItem>(props: VerticalGridProps<Item>): VNode {
  const theme = useTheme()
  const strings = useStrings()
  const room = safeSize(theme)
  const { title, items, error, renderTitle, width = room.width, height = room.height } = props
  const gap = theme.spacing.lg
  const columns =
    props.columns ?? Math.max(1, Math.floor((width + gap) / ((props.cardSize ?? USUAL_PICTURE).width + gap)))
  const share = Math.floor((width + gap) / columns) - gap
  const sized = { ...props, cardSize: props.cardSize ?? { width: share, height: Math.round((share * 9) / 16) } }
  const { autoFocus, ...cells } = useCards(sized)
  const titleHeight = title === undefined ? 0 : headingHeight(theme) + theme.spacing.sm

  const body = (): Children => {
    if (error !== undefined) return h(EmptyState, { title: error, icon: 'warning', tone: 'warning' })
    if (!items) {
      const centred = { grow: 1, align: 'center', justify: 'center' } as const
      return props.loading ?? h(FocusGroup, { ...centred, label: strings.loading }, h(Spinner, {}))
    }
    if (!cells.count) return props.empty ?? h(EmptyState, { title: strings.empty })
    const itemSize = heightOfCard(theme, sized)
    return h(Grid, { ...cells, columns, gap, itemSize, height: height - titleHeight, anchor: 'edge' })
  }
  return h(
    FocusGroup,
    { width, height, autoFocus },
    title !== undefined &&
      h(View, { height: titleHeight }, renderTitle ? renderTitle(title) : h(Label, { variant: 'heading' }, title)),
    body(),
  )
}
