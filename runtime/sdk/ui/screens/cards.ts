// What rows and grids share: from an app's items to the cells of a virtual list.

import { h, type VNode } from 'preact'
import { useMemo, useRef } from 'preact/hooks'
import { Card, cardHeight, Focusable, type ListProps, type Theme } from '../index.ts'
import type { CardItem, CardsProps, Size } from './props.ts'

export const USUAL_PICTURE: Size = { width: 256, height: 144 }

/** A card's whole height, with its text. */
export function heightOfCard<Item extends CardItem>(theme: Theme, props: CardsProps<Item>): number {
  const { width, height } = props.cardSize ?? USUAL_PICTURE
  return props.renderCard ? height : cardHeight(theme, width, width / height)
}

type Cells = Pick<ListProps, 'count' | 'keyOf' | 'renderItem' | 'index' | 'autoFocus'>

export function useCards<Item extends CardItem>(props: CardsProps<Item>): Cells {
  const { items, renderCard, autoFocus, cardSize: { width, height } = USUAL_PICTURE } = props
  const count = items?.length ?? 0
  const hasLongPress = props.onLongPress !== undefined
  const index = useRef(props.initialIndex).current
  // Handlers are read late, so that an app that renders on each move of the focus rebuilds no card.
  const latest = useRef(props)
  latest.current = props

  return useMemo(() => {
    const renderItem = (at: number): VNode | undefined => {
      const item = items?.at(at)
      if (!item) return undefined
      const { title, subtitle, image, icon, progress, badge } = item
      const handlers = {
        onSelect: () => latest.current.onSelect?.(item, at),
        onFocus: () => latest.current.onFocus?.(item, at),
        onLongPress: hasLongPress ? () => latest.current.onLongPress?.(item, at) : undefined,
      }
      if (!renderCard) {
        return h(Card, { title, subtitle, image, icon, progress, badge, width, aspect: width / height, ...handlers })
      }
      const label = [title, subtitle, badge].filter(Boolean).join(', ')
      return h(Focusable, { label, width, height, ...handlers, children: (isFocused) => renderCard(item, isFocused) })
    }
    return { count, index, autoFocus, renderItem, keyOf: (at) => items?.at(at)?.id ?? `missing ${at}` }
  }, [items, count, renderCard, width, height, hasLongPress, autoFocus])
}
