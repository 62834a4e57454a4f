// Lists and grids that build only what is in view. Items keep their places on a track, which the host slides.

import { h, type ComponentChildren, type VNode } from 'preact'
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks'
import { SCENE_SIZE, type ViewProps } from '../../../protocol/scene.ts'
import { timers } from '../../connection.ts'
import { useFocusNode, useRedraw, type FocusProps } from '../focus/components.ts'
import { enterFirst, FocusNode, neighbour, type Move } from '../focus/tree.ts'
import { useTheme } from '../theme.ts'
import { linesToBuild, measureLines, scrollTo, type Anchor } from './lines.ts'
import { useSelection, type SelectionProps } from './selection.ts'

export interface ListProps extends SelectionProps, FocusProps, ViewProps {
  /** An item's length along the list, without the `gap`. */
  itemSize: number | ((index: number) => number)
  /** Gives an item, with something focusable in it. While it is the same function, built items are left alone. */
  renderItem: (index: number) => ComponentChildren
  /** Where the selection is kept: a row's `start`, a column's `center`, or anywhere within the `edge`. */
  anchor?: Anchor | undefined
  /** How far past its ends items still show, which is room for a focused card to grow. */
  bleed?: number | undefined
}

export interface GridProps extends Omit<ListProps, 'direction'> {
  columns: number
}

/** The height that a column counts on unless it has one: what a `Page` leaves below its title. */
const USUAL_HEIGHT = 560
const CARD_BLEED = 14
const FILL = { position: 'absolute', top: 0, right: 0, bottom: 0, left: 0 } as const

function Cell(props: { index: number; view: object; renderItem: ListProps['renderItem'] }): VNode {
  const node = useMemo(() => new FocusNode(), [])
  node.options = { index: props.index }
  return h('view', { ...props.view, ref: node.attach }, props.renderItem(props.index))
}

function Virtual(props: ListProps & { columns: number }): VNode {
  const { count, keyOf, index: _index, onIndexChange: _onChange, itemSize, renderItem, columns, ...rest } = props
  const { autoFocus, disabled, onFocus, onBlur, onKey, anchor, bleed: givenBleed, direction, gap = 0, ...view } = rest
  const theme = useTheme()
  const isRow = direction === 'row'
  const dir = view.dir ?? theme.dir
  const isRtl = dir === 'rtl'
  const [index, select] = useSelection(props)
  const lines = useMemo(() => measureLines(Math.ceil(count / columns), itemSize, gap), [count, columns, itemSize, gap])

  const length = isRow ? view.width : view.height
  const usualExtent = isRow ? SCENE_SIZE.width - 2 * theme.safe.x : USUAL_HEIGHT
  const extent = typeof length === 'number' ? length : usualExtent
  const line = Math.floor(index / columns)
  const offset = useRef(0)
  offset.current = scrollTo(lines, line, extent, anchor ?? (isRow ? 'start' : 'center'), offset.current)
  const [first, last] = linesToBuild(lines, line, offset.current, extent)

  const cellAt = (at: number): FocusNode | undefined => node.children.find(({ options }) => options.index === at)
  const move = ({ across, down }: Move): boolean => {
    const step = isRow ? { across: down, down: across } : { across, down }
    for (let at = neighbour(index, step, count, columns); at !== undefined; at = neighbour(at, step, count, columns)) {
      const cell = cellAt(at)
      if (!cell) select(at)
      if (!cell || enterFirst([cell])) return true
    }
    return false
  }
  const onChild = ({ options }: FocusNode): void => select(options.index ?? index)
  const node: FocusNode = useFocusNode({ disabled, onFocus, onBlur, onKey, isRtl, move, onChild }, autoFocus)
  useLayoutEffect(() => void (node.remembered = cellAt(index)))

  const place = (at: number): object => {
    const start = lines.start(Math.floor(at / columns))
    const size = lines.size(Math.floor(at / columns))
    const side = isRtl ? 'right' : 'left'
    // In the flow but of no width, so that a row is as high as its items and no wider than its parent.
    if (isRow) return { width: size, [side]: start, [isRtl ? 'marginLeft' : 'marginRight']: -size }
    const share = { [side]: `${(100 * (at % columns)) / columns}%`, width: `${100 / columns}%` }
    return { position: 'absolute', top: start, height: size, ...share, paddingX: columns > 1 ? gap / 2 : undefined }
  }
  // Preact skips an element that it has seen, so a move renders only the cells that come into view.
  const built = useMemo(() => ({ cells: new Map<number, VNode>(), line }), [renderItem, keyOf, lines, isRow, isRtl])
  const cells = new Map<number, VNode>()
  // After a move, a line that is out of sight can wait until the frame has been sent.
  const canWait = (other: number): boolean =>
    built.cells.size > 0 &&
    built.line !== line &&
    Math.abs(other - line) > 1 &&
    (lines.start(other) >= offset.current + extent || lines.start(other) < offset.current)
  const end = Math.min(count, (last + 1) * columns)
  for (let at = first * columns; at < end; at++) {
    if (!built.cells.has(at) && canWait(Math.floor(at / columns))) continue
    cells.set(at, built.cells.get(at) ?? h(Cell, { key: keyOf?.(at) ?? at, index: at, view: place(at), renderItem }))
  }
  Object.assign(built, { cells, line })
  const redraw = useRedraw()
  useLayoutEffect(() => (cells.size < end - first * columns ? timers.after(0, redraw) : undefined))

  const bleed = givenBleed ?? (isRow || columns > 1 ? CARD_BLEED : 0)
  const { transitionMs, safe, spacing } = theme
  const [left, right] = isRtl ? [givenBleed ?? safe.x, bleed] : [bleed, givenBleed ?? safe.x]
  // Half a card shows that there is more, but half a line of text is only untidy.
  const isText = typeof itemSize === 'number' && itemSize <= theme.sizes.tallItem && columns === 1
  const isExact = typeof length === 'number' && lines.total > extent && extent > lines.size(0)
  const cut = isText && isExact ? (extent + gap) % (itemSize + gap) : 0
  const window = isRow
    ? { marginLeft: -left, paddingLeft: left, marginRight: -right, paddingRight: right, grow: 1 }
    : { ...FILL, top: -bleed, bottom: cut - bleed, left: -safe.x, right: -safe.x, paddingY: bleed, paddingX: safe.x }
  const across = isRow ? { marginY: -spacing.lg, paddingY: spacing.lg } : undefined
  const track = isRow
    ? { direction, translateX: isRtl ? offset.current : -offset.current }
    : { marginX: columns > 1 ? -gap / 2 : 0, translateY: -offset.current }
  const height = isRow || view.grow ? undefined : Math.min(lines.total, extent)
  return h(
    'view',
    { height, ...view, dir, ref: node.attach },
    h(
      'view',
      { ...window, ...across, clip: true },
      h('view', { ...track, grow: 1, transitionMs }, [...cells.values()]),
    ),
  )
}

/** A column, or with `direction="row"` a row. Give it its `height` (a row its `width`) as a number. */
export function List(props: ListProps): VNode {
  return h(Virtual, { ...props, columns: 1 })
}

/** Lines of `columns` items that share the width, scrolling down. `itemSize` is a line's height. */
export function Grid(props: GridProps): VNode {
  if (!Number.isInteger(props.columns) || props.columns < 1) {
    throw new RangeError(`A grid's columns must be a whole number above 0, not ${props.columns}`)
  }
  return h(Virtual, props)
}
