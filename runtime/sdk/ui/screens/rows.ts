import { h, type ComponentChildren as Children, type VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import { EmptyState, List, useTheme } from '../index.ts'
import type { CardItem, RowSpec, Size } from './props.ts'
import { safeSize } from './room.ts'
import { Row, rowHeight } from './row.ts'
import { useStrings } from './strings.ts'

export interface RowsProps<Item extends CardItem = CardItem> extends Partial<Size> {
  rows: readonly RowSpec<Item>[]
  /** Comes before the rows, and scrolls with them. It needs something focusable. */
  header?: { height: number; content: Children }
}

/** Rows below each other, of which only those in view are built. */
export function Rows<Item extends CardItem>({ rows, header, ...size }: RowsProps<Item>): VNode {
  const theme = useTheme()
  const strings = useStrings()
  const { width, height } = { ...safeSize(theme), ...size }
  // A row that has scrolled away is dropped, so its place is kept here.
  const places = useMemo(() => new Map<RowSpec['id'], number>(), [])

  const cells = useMemo(() => {
    const rowAt = (at: number): RowSpec<Item> | undefined => rows[header ? at - 1 : at]
    const renderRow = (row: RowSpec<Item>): VNode => {
      const onFocus = (item: Item, index: number): void => {
        places.set(row.id, index)
        row.onFocus?.(item, index)
      }
      return h(Row<Item>, { ...row, width, initialIndex: places.get(row.id) ?? row.initialIndex, onFocus })
    }
    const either =
      <Result>(ofRow: (row: RowSpec<Item>) => Result, ofHeader: Result) =>
      (at: number): Result => {
        const row = rowAt(at)
        return row ? ofRow(row) : ofHeader
      }
    return {
      count: rows.length + (header ? 1 : 0),
      keyOf: either((row) => `row ${row.id}`, 'header'),
      itemSize: either((row) => rowHeight(theme, row), header?.height ?? 0),
      renderItem: either<Children>(renderRow, header?.content),
    }
  }, [rows, rows.length, header, width, theme])

  if (!cells.count) return h(EmptyState, { title: strings.empty, width, height })
  return h(List, { ...cells, width, height, gap: theme.spacing.lg, anchor: 'start', bleed: theme.spacing.md })
}
