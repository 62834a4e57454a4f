// The side of `Browse`: categories, which take the focus, between sections and dividers, which do not.

import { h, type ComponentChildren as Children, type VNode } from 'preact'
import { useRef } from 'preact/hooks'
import { Focusable, Label, List, ListItem, useTheme, View, type FocusProps } from '../index.ts'
import { measureLines, scrollTo } from '../lists/lines.ts'
import { isCategory, type BrowseEntry, type BrowseProps, type Category } from './browse-props.ts'
import type { CardItem } from './props.ts'

interface HeadersProps<Item extends CardItem> extends Pick<FocusProps, 'autoFocus' | 'onFocus'> {
  browse: BrowseProps<Item>
  height: number
  chosen: Category<Item> | undefined
  onChoose(category: Category<Item>): void
  onOpen(category: Category<Item>): void
}

const DIVIDER_HEIGHT = 17
/** In line with the text of a `ListItem`. */
const INDENT = 20

export function Headers<Item extends CardItem>(props: HeadersProps<Item>): VNode {
  const { browse, chosen, onChoose, onOpen, ...list } = props
  const { entries, renderHeader, renderSection, renderDivider } = browse
  const { colors, sizes, spacing, type } = useTheme()
  const index = useRef(chosen && entries.indexOf(chosen)).current

  const header = (category: Category<Item>): VNode => {
    const { title, icon } = category
    const isChosen = category === chosen
    const handlers = { onFocus: () => onChoose(category), onSelect: () => onOpen(category) }
    if (!renderHeader) return h(ListItem, { title, icon, selected: isChosen, ...handlers })
    const children = (isFocused: boolean): Children => renderHeader(category, { isFocused, isChosen })
    return h(Focusable, { label: title, grow: 1, ...handlers, children })
  }
  const section = (title: string): Children =>
    renderSection?.(title) ??
    h(
      View,
      { grow: 1, justify: 'end', paddingX: INDENT, paddingBottom: spacing.xs },
      h(Label, { variant: 'caption', tone: 'muted', weight: 'bold' }, title),
    )
  const divider = (): Children =>
    renderDivider?.() ?? h(View, { height: 1, marginX: INDENT, marginY: spacing.sm, background: colors.line })

  const entryAt = (at: number): BrowseEntry<Item> => entries[at] ?? { kind: 'divider' }
  const heights = { category: sizes.item, section: type.caption + spacing.md, divider: DIVIDER_HEIGHT }
  const itemSize = (at: number): number => heights[entryAt(at).kind ?? 'category']
  const lines = measureLines(entries.length, itemSize, 0)
  const end = list.height + scrollTo(lines, chosen ? entries.indexOf(chosen) : 0, list.height, 'center', 0)
  const contentOf = (entry: BrowseEntry<Item>): Children => {
    if (isCategory(entry)) return header(entry)
    return entry.kind === 'section' ? section(entry.title) : divider()
  }
  return h(List, {
    ...list,
    index,
    count: entries.length,
    itemSize,
    keyOf: (at) => {
      const entry = entryAt(at)
      return isCategory(entry) ? entry.id : at
    },
    // One that the list's end would cut through its text is not shown.
    renderItem: (at) => h(View, { grow: 1, opacity: lines.start(at + 1) > end ? 0 : 1 }, contentOf(entryAt(at))),
  })
}
