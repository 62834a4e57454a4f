// What an app gives to the ready screens. Wherever a prop is a `Slot` or a `render...`, it replaces that part.

import type { ComponentChildren as Children } from 'preact'

/** What the standard card shows. An app's own items may have more, and get it back in `onSelect`. */
export interface CardItem {
  /** Stays the same when the data is refreshed, so that the focus does too. */
  id: string | number
  title: string
  subtitle?: string
  image?: string
  /** From 0 to 1. */
  progress?: number
  badge?: string
}

/** An array, or anything else that can make an item when it comes into view. */
export interface Items<Item> {
  length: number
  at(index: number): Item | undefined
}

export interface CardsProps<Item extends CardItem = CardItem> {
  /** Undefined while they are loading. */
  items: Items<Item> | undefined
  /** Shown in place of the cards. */
  error?: string
  /** Of the picture; the standard card's two lines of text come below it. */
  cardSize?: { width: number; height: number }
  autoFocus?: boolean
  onSelect?(item: Item, index: number): void
  onLongPress?(item: Item, index: number): void
  onFocus?(item: Item, index: number): void
  /** Draws a card. Focus, label and keys are looked after. */
  renderCard?(item: Item, isFocused: boolean): Children
  empty?: Children
  loading?: Children
}

export interface RowProps<Item extends CardItem = CardItem> extends CardsProps<Item> {
  title?: string
  renderTitle?(title: string): Children
}

export interface RowSpec<Item extends CardItem = CardItem> extends RowProps<Item> {
  id: string | number
}
