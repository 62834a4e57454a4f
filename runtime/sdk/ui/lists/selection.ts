import { useLayoutEffect, useReducer, useRef } from 'preact/hooks'
import { useIsActive } from '../keys.ts'

export interface SelectionProps {
  count: number
  /** An item's identity. With it the selection stays on its item when others come and go. */
  keyOf?: ((index: number) => string | number) | undefined
  /** The selection at first, and again whenever this changes. */
  index?: number | undefined
  onIndexChange?: ((index: number) => unknown) | undefined
}

/** Searches outwards, since an item seldom moves far. */
function findKey(key: unknown, near: number, count: number, keyOf: (index: number) => unknown): number {
  for (let distance = 0; distance <= Math.max(near, count - 1 - near); distance++) {
    if (near + distance < count && keyOf(near + distance) === key) return near + distance
    if (near >= distance && keyOf(near - distance) === key) return near - distance
  }
  return near
}

/** The selected index, and the function that changes it. */
export function useSelection(props: SelectionProps): [number, (index: number) => void] {
  const { count, keyOf, index: asked, onIndexChange } = props
  const [, redraw] = useReducer<number, void>((renders) => renders + 1, 0)
  const state = useRef({ index: asked ?? 0, asked, told: asked ?? 0, key: undefined as unknown }).current
  const clamp = (index: number): number => Math.max(0, Math.min(Math.trunc(index) || 0, count - 1))

  if (asked !== undefined && asked !== state.asked) {
    Object.assign(state, { index: asked, told: asked, key: undefined })
  }
  state.asked = asked
  // An empty list keeps its place, for the items that are still loading.
  if (count > 0) {
    state.index = clamp(state.index)
    if (keyOf && state.key !== undefined) state.index = findKey(state.key, state.index, count, keyOf)
    state.key = keyOf?.(state.index)
  }

  // A covered screen keeps quiet, or it would write its stale selection over the one that is in use.
  const isActive = useIsActive()
  useLayoutEffect(() => {
    if (!isActive || state.told === state.index) return
    state.told = state.index
    onIndexChange?.(state.index)
  })

  const select = (index: number): void => {
    if (index === state.index) return
    Object.assign(state, { index, key: keyOf?.(index) })
    redraw()
  }
  return [clamp(state.index), select]
}
