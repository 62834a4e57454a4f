import { h, type ComponentChildren as Children, type VNode } from 'preact'
import { useEffect, useRef, useState } from 'preact/hooks'
import { EmptyState, FocusGroup, Icon, Label, useTheme, View } from '../index.ts'
import { Keyboard } from '../steps/index.ts'
import type { CardItem, CardsProps, Items, Size } from './props.ts'
import { FILL, safeSize } from './room.ts'
import { useStrings } from './strings.ts'
import { VerticalGrid } from './vertical-grid.ts'

/** `items` is undefined until the first answer. */
export type SearchResults<Item extends CardItem = CardItem> = Pick<CardsProps<Item>, 'items' | 'error'> & {
  query: string
}

export interface SearchProps<Item extends CardItem = CardItem> extends Omit<CardsProps<Item>, 'items' | 'error'> {
  /** Called when the typing pauses, never with an empty query. A late answer to an older query is dropped. */
  search(query: string): Items<Item> | Promise<Items<Item>>
  initialQuery?: string
  placeholder?: string
  /** How long the typing must pause: 250 by default. */
  delayMs?: number
  /** Shown while nothing is typed. */
  suggestions?: Items<Item>
  renderField?(query: string): Children
  renderKeyboard?(query: string, onChange: (query: string) => void): Children
  renderResults?(results: SearchResults<Item>, size: Size): Children
}

const KEYBOARD_WIDTH = 456
const RESULT_COLUMNS = 3
const MAX_QUERY_LENGTH = 100
/** What the field has room for. Of a longer query it shows the end, where the typing is. */
const SHOWN_LENGTH = 20

function useResults<Item extends CardItem>(query: string, props: SearchProps<Item>): SearchResults<Item> {
  const [results, setResults] = useState<SearchResults<Item>>({ query, items: undefined })
  const latest = useRef(props)
  latest.current = props
  useEffect(() => {
    if (!query) return setResults({ query, items: undefined })
    let isCurrent = true
    const ask = async (): Promise<void> => {
      try {
        const items = await latest.current.search(query)
        if (isCurrent) setResults({ query, items })
      } catch (error) {
        if (isCurrent) setResults({ query, items: [], error: error instanceof Error ? error.message : String(error) })
      }
    }
    const timer = setTimeout(() => void ask(), props.delayMs ?? 250)
    return () => {
      isCurrent = false
      clearTimeout(timer)
    }
  }, [query])
  return query ? results : { query, items: props.suggestions ?? [] }
}

function Field({ query, placeholder }: { query: string; placeholder: string }): VNode {
  const { colors, radius, sizes, spacing, type } = useTheme()
  const letters = [...query]
  const shown = letters.length > SHOWN_LENGTH ? `…${letters.slice(-SHOWN_LENGTH).join('')}` : query
  return h(
    View,
    {
      direction: 'row',
      align: 'center',
      height: sizes.item + spacing.sm,
      paddingX: 20,
      radius: radius.md,
      background: colors.surface,
    },
    h(Icon, { name: 'search', tone: 'muted', marginX: spacing.xs }),
    h(View, { width: spacing.sm }),
    h(Label, {}, shown),
    h(View, { width: 2, height: type.heading, marginX: 2, background: colors.accent }),
    !query && h(Label, { tone: 'muted' }, placeholder),
  )
}

/** A field and a keyboard, and beside them the results, which follow the typing. */
export function Search<Item extends CardItem>(props: SearchProps<Item>): VNode {
  const theme = useTheme()
  const strings = useStrings()
  const { colors, safe, spacing } = theme
  const { renderField, renderKeyboard, renderResults, autoFocus, placeholder = strings.search } = props
  const [typed, setTyped] = useState(props.initialQuery ?? '')
  const results = useResults(typed.trim(), props)
  const room = safeSize(theme)
  const size = { width: room.width - KEYBOARD_WIDTH - spacing.xl, height: room.height - spacing.md }

  const grid = (): VNode => {
    const { query, items, error } = results
    const nothing = props.empty ?? h(EmptyState, { icon: 'search', title: strings.noResults, description: query })
    const empty = query ? nothing : h(EmptyState, { icon: 'search', title: strings.searchHint })
    const columns = props.cardSize ? undefined : RESULT_COLUMNS
    return h(VerticalGrid<Item>, { ...props, ...size, key: query, columns, autoFocus: false, items, error, empty })
  }
  return h(
    FocusGroup,
    {
      ...{ ...FILL, autoFocus, background: colors.background, gap: spacing.xl },
      ...{ paddingX: safe.x, paddingTop: safe.y + spacing.md },
      direction: 'row',
    },
    h(
      FocusGroup,
      { width: KEYBOARD_WIDTH, gap: spacing.lg },
      renderField ? renderField(typed) : h(Field, { query: typed, placeholder }),
      renderKeyboard
        ? renderKeyboard(typed, setTyped)
        : h(Keyboard, { value: typed, onChange: setTyped, maxLength: MAX_QUERY_LENGTH }),
    ),
    h(FocusGroup, size, renderResults ? renderResults(results, size) : grid()),
  )
}
