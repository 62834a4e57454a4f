import type { ComponentChildren as Children } from 'preact'
import type { IconName } from '../index.ts'
import type { CardItem, RowSpec, Size } from './props.ts'

/** It shows one `row`, many `rows` or any `page`. */
export interface Category<Item extends CardItem = CardItem> {
  kind?: 'category'
  id: string
  title: string
  icon?: IconName
  row?: Omit<RowSpec<Item>, 'id'>
  rows?: readonly RowSpec<Item>[]
  /** Called only while the category is chosen, with the room that it has. */
  page?(size: Size): Children
  /** OK was pressed on the header. */
  onSelect?(): void
}

export type BrowseEntry<Item extends CardItem = CardItem> =
  Category<Item> | { kind: 'section'; title: string } | { kind: 'divider' }

export interface HeaderState {
  isFocused: boolean
  /** Its category is the one shown. */
  isChosen: boolean
}

export interface BrowseProps<Item extends CardItem = CardItem> {
  title?: string
  entries: readonly BrowseEntry<Item>[]
  /** The id of the category shown first. */
  initialCategory?: string
  onCategoryChange?(id: string): void
  headersWidth?: number
  /** Drawn behind everything. */
  background?: Children
  renderTitle?(title: string): Children
  renderHeader?(category: Category<Item>, state: HeaderState): Children
  renderSection?(title: string): Children
  renderDivider?(): Children
  /** Frames or replaces what a category shows. */
  renderContent?(category: Category<Item>, content: Children): Children
}

export function isCategory<Item extends CardItem>(entry: BrowseEntry<Item>): entry is Category<Item> {
  return entry.kind !== 'section' && entry.kind !== 'divider'
}
