// What an app gives to the ready screens. Each `render...` prop replaces one part.

import type { ComponentChildren as Children } from 'preact'
import type { IconName } from '../index.ts'

export interface Size {
  width: number
  height: number
}

/** What the standard card shows. An app's own items may have more, and get it back in `onSelect`. */
export interface CardItem {
  /** Stays the same when the data is refreshed, so that the focus does too. */
  id: string | number
  title: string
  subtitle?: string
  image?: string
  icon?: IconName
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
  /** Of a standard card's picture, which has its text below; or of all that `renderCard` draws. */
  cardSize?: Size
  /** The card that is selected at first. */
  initialIndex?: number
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
  /** The screen's, within its safe margins, by default. */
  width?: number
  renderTitle?(title: string): Children
}

export interface RowSpec<Item extends CardItem = CardItem> extends Omit<RowProps<Item>, 'width' | 'autoFocus'> {
  id: string | number
}

/** A button of a ready screen. */
export interface ScreenAction {
  /** Keeps the focus on it while its label changes; the label by default. */
  id?: string
  label: string
  icon?: IconName
  /** It is switched on. */
  selected?: boolean
  disabled?: boolean
  onSelect(): unknown
}
