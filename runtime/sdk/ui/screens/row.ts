import { h, type ComponentChildren as Children, type VNode } from 'preact'
import { Focusable, FocusGroup, Icon, Label, List, Spinner, useTheme, View, type Theme } from '../index.ts'
import { heightOfCard, useCards, USUAL_PICTURE } from './cards.ts'
import type { CardItem, RowProps } from './props.ts'
import { headingHeight, safeSize } from './room.ts'
import { useStrings } from './strings.ts'

export function rowHeight<Item extends CardItem>(theme: Theme, row: RowProps<Item>): number {
  return (row.title === undefined ? 0 : headingHeight(theme)) + heightOfCard(theme, row)
}

/** Stands in for the cards. It takes the focus, so that it is spoken and scrolled to, and hands it to them. */
function Notice<Item extends CardItem>({ title, items, error }: RowProps<Item>): VNode {
  const { colors, radius, spacing } = useTheme()
  const strings = useStrings()
  const text = error ?? (items ? strings.empty : strings.loading)
  const sign =
    error === undefined ? ({ name: 'info', tone: 'muted' } as const) : ({ name: 'warning', tone: 'warning' } as const)
  const children = (isFocused: boolean): VNode =>
    h(
      View,
      {
        ...({ direction: 'row', align: 'center', justify: 'center', grow: 1 } as const),
        ...{ gap: spacing.md, paddingX: spacing.lg, radius: radius.md, background: colors.surface },
        ...(isFocused && { borderWidth: 4, borderColor: colors.focus }),
      },
      items || error !== undefined ? h(Icon, sign) : h(Spinner, { size: 32 }),
      h(Label, { tone: 'muted', lines: 2 }, text),
    )
  return h(Focusable, { label: title ? `${title}, ${text}` : text, grow: 1, children })
}

/** A title over a row of cards, of which only those in view are built. */
export function Row<Item extends CardItem>(props: RowProps<Item>): VNode {
  const theme = useTheme()
  const { autoFocus, ...cells } = useCards(props)
  const { title, items, error, renderTitle, cardSize = USUAL_PICTURE, width = safeSize(theme).width } = props

  const body = (): Children => {
    if (error !== undefined) return h(Notice<Item>, props)
    if (!cells.count) return (items ? props.empty : props.loading) ?? h(Notice<Item>, props)
    return h(List, { ...cells, direction: 'row', width, itemSize: cardSize.width, gap: theme.spacing.lg })
  }
  return h(
    FocusGroup,
    { width, height: rowHeight(theme, props), autoFocus },
    title !== undefined &&
      h(
        View,
        { height: headingHeight(theme) },
        renderTitle ? renderTitle(title) : h(Label, { variant: 'heading' }, title),
      ),
    body(),
  )
}
