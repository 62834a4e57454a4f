import { h, type ComponentChildren, type VNode } from 'preact'
import { useLayoutEffect, useMemo, useReducer } from 'preact/hooks'
import type { ViewProps } from '../../../protocol/scene.ts'
import type { KeyListener } from '../keys.ts'
import { useTheme } from '../theme.ts'
import { focusPath } from './owner.ts'
import { listenToRemote } from './remote.ts'
import { FocusNode, moveWithin, traps, type FocusOptions } from './tree.ts'

export interface FocusProps {
  /** Takes the focus when it appears, and whenever this turns true. */
  autoFocus?: boolean | undefined
  /** The focus passes over it. */
  disabled?: boolean | undefined
  onFocus?: (() => unknown) | undefined
  onBlur?: (() => unknown) | undefined
  /** Hears the keys that nothing inside has used. Returning true uses the key. */
  onKey?: KeyListener | undefined
}

export interface SelectProps extends FocusProps {
  onSelect?: (() => unknown) | undefined
  onLongPress?: (() => unknown) | undefined
}

type Content = ComponentChildren | ((isFocused: boolean) => ComponentChildren)

export interface FocusableProps extends SelectProps, ViewProps {
  /** What the screen reader says. */
  label: string
  children?: Content
}

export interface FocusGroupProps extends FocusProps, ViewProps {
  /** Takes the focus and keeps it, until it goes; the focus then returns to where it was. */
  trap?: boolean | undefined
  /** Its children are a grid, in lines of this many. */
  columns?: number | undefined
  /** With a label, the group itself holds the focus while the screen has nothing else to focus. */
  label?: string | undefined
  children?: Content
}

export function useFocusNode(options: FocusOptions, autoFocus: boolean | undefined): FocusNode {
  const node = useMemo(() => new FocusNode(), [])
  node.options = options
  // During the render, so that a trap inside another that opens with it comes later.
  if (options.trap) traps.add(node)
  else traps.delete(node)
  useLayoutEffect(() => {
    listenToRemote()
    if (autoFocus) node.choose()
  }, [autoFocus])
  return node
}

export const useRedraw = (): (() => void) => useReducer<number, void>((count) => count + 1, 0)[1]

/** A view that can hold the focus. */
export function Focusable(props: FocusableProps): VNode {
  const { label, autoFocus, disabled, onFocus, onBlur, onKey, onSelect, onLongPress, children, ...view } = props
  const options = { isLeaf: true, disabled, onFocus, onBlur, onKey, onSelect, onLongPress, redraw: useRedraw() }
  const node = useFocusNode(options, autoFocus)
  const isFocused = focusPath()[0] === node
  const content = typeof children === 'function' ? children(isFocused) : children
  return h('view', { ...view, ref: node.attach, label, focused: isFocused || undefined }, content)
}

/** A view whose arrows move the focus along its `direction`. It remembers the child that had the focus last. */
export function FocusGroup(props: FocusGroupProps): VNode {
  const { label, autoFocus, disabled, trap, columns, onFocus, onBlur, onKey, children, ...view } = props
  const theme = useTheme()
  const redraw = useRedraw()
  const dir = view.dir ?? theme.dir
  const perLine = columns ?? (view.direction === 'row' ? Infinity : 1)
  const node: FocusNode = useFocusNode(
    {
      ...{ label, disabled, trap, onFocus, onBlur, onKey },
      isRtl: dir === 'rtl',
      move: (move) => moveWithin(node, move, perLine),
      redraw: () => (isOwner || focusPath()[0] === node || typeof children === 'function') && redraw(),
    },
    autoFocus,
  )
  const isOwner: boolean = focusPath()[0] === node
  const content = typeof children === 'function' ? children(focusPath().includes(node)) : children
  const grid = columns === undefined ? undefined : { direction: 'row', wrap: true }
  return h('view', { ...grid, ...view, dir, ref: node.attach, label, focused: isOwner || undefined }, content)
}
