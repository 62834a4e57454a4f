import { h, type ComponentChildren as Children, type VNode } from 'preact'
import { useRef, useState } from 'preact/hooks'
import { FocusGroup, Label, useBack, useTheme, View } from '../index.ts'
import { isCategory, type BrowseProps, type Category } from './browse-props.ts'
import { Headers } from './headers.ts'
import type { CardItem, Size } from './props.ts'
import { FILL, safeSize } from './room.ts'
import { Rows } from './rows.ts'

const HEADERS_WIDTH = 288
const TITLE_HEIGHT = 72

function contentOf<Item extends CardItem>({ id, title, row, rows, page }: Category<Item>, size: Size): Children {
  return page ? page(size) : h(Rows<Item>, { ...size, rows: rows ?? (row ? [{ id, title, ...row }] : []) })
}

/** Headers at the side, and beside them whatever the chosen category shows. Back returns to the headers. */
export function Browse<Item extends CardItem>(props: BrowseProps<Item>): VNode {
  const { title, entries, background, renderTitle, renderContent, headersWidth = HEADERS_WIDTH } = props
  const theme = useTheme()
  const { colors, safe, spacing } = theme
  const [chosenId, setChosenId] = useState(props.initialCategory)
  const [sentTo, sendFocus] = useState<'headers' | 'content' | undefined>(undefined)
  const isInContent = useRef(false)
  useBack(() => isInContent.current && sendFocus('headers'))

  const categories = entries.filter(isCategory)
  const chosen = categories.find(({ id }) => id === chosenId) ?? categories[0]
  const room = safeSize(theme)
  const size = { width: room.width - headersWidth - spacing.xl, height: room.height - spacing.md }
  const content = chosen ? contentOf(chosen, size) : h(Rows, { ...size, rows: [] })

  const arriveIn = (side: typeof sentTo) => (): void => {
    isInContent.current = side === 'content'
    sendFocus(undefined)
  }
  const headers = h(Headers<Item>, {
    ...{ browse: props, chosen, autoFocus: sentTo === 'headers', onFocus: arriveIn('headers') },
    height: room.height - (title === undefined ? 0 : TITLE_HEIGHT),
    onChoose: ({ id }) => {
      sendFocus(undefined)
      setChosenId(id)
      if (id !== chosen?.id) props.onCategoryChange?.(id)
    },
    onOpen: (category) => (category.onSelect ? category.onSelect() : sendFocus('content')),
  })
  return h(
    View,
    { ...FILL, background: colors.background },
    background,
    h(
      FocusGroup,
      { ...FILL, direction: 'row', paddingX: safe.x, paddingY: safe.y, gap: spacing.xl, label: title ?? '' },
      h(
        FocusGroup,
        { width: headersWidth },
        title !== undefined &&
          h(
            View,
            { height: TITLE_HEIGHT, paddingTop: spacing.sm },
            renderTitle ? renderTitle(title) : h(Label, { variant: 'title', marginX: 20 }, title),
          ),
        headers,
      ),
      h(
        FocusGroup,
        {
          key: chosen?.id,
          ...size,
          marginTop: spacing.md,
          autoFocus: sentTo === 'content',
          onFocus: arriveIn('content'),
        },
        chosen && renderContent ? renderContent(chosen, content) : content,
      ),
    ),
  )
}
