import { createContext, h, type ComponentChildren, type VNode } from 'preact'
import { useContext, useMemo, useState } from 'preact/hooks'
import { FocusGroup } from './focus/components.ts'
import { useBack } from './focus/remote.ts'
import { IsActive } from './keys.ts'

export interface StackControls {
  push(screen: ComponentChildren): void
  /** On the first screen it calls the stack's `onExit`. */
  pop(): void
  replace(screen: ComponentChildren): void
  /** Back to the first screen. */
  reset(): void
}

export interface StackProps {
  /** The first screen. */
  children?: ComponentChildren
  /** Back was pressed on the first screen. */
  onExit?: (() => unknown) | undefined
}

interface Entry {
  key: number
  /** Absent in the first, which follows the stack's children. */
  screen?: ComponentChildren
}

const FILL = { position: 'absolute', top: 0, right: 0, bottom: 0, left: 0 } as const
const StackContext = createContext<StackControls | null>(null)
let lastKey = 0

function Layer(props: { isTop: boolean; onBack: (() => unknown) | undefined; children?: ComponentChildren }): VNode {
  const isActive = useContext(IsActive) && props.isTop
  useBack(props.isTop ? props.onBack : null)
  return h(
    FocusGroup,
    { ...FILL, disabled: !props.isTop, opacity: props.isTop ? 1 : 0 },
    h(IsActive.Provider, { value: isActive }, props.children),
  )
}

/** Screens on top of each other, filling the parent. A covered one keeps its state and focus, and hears no keys. */
export function Stack({ children, onExit }: StackProps): VNode {
  const [entries, setEntries] = useState<Entry[]>([{ key: 0 }])
  const latest = useMemo(() => ({ entries, onExit }), [])
  latest.onExit = onExit
  const controls = useMemo((): StackControls => {
    const show = (next: Entry[]): void => setEntries((latest.entries = next))
    return {
      push: (screen) => show([...latest.entries, { key: ++lastKey, screen }]),
      pop: () => (latest.entries.length > 1 ? show(latest.entries.slice(0, -1)) : void latest.onExit?.()),
      replace: (screen) => show([...latest.entries.slice(0, -1), { key: ++lastKey, screen }]),
      reset: () => show(latest.entries.slice(0, 1)),
    }
  }, [])
  const layers = entries.map(({ key, screen }, depth) => {
    const onBack = depth > 0 || onExit ? () => controls.pop() : undefined
    return h(Layer, { key, isTop: depth === entries.length - 1, onBack }, key ? screen : children)
  })
  return h(StackContext.Provider, { value: controls }, h(FocusGroup, FILL, layers))
}

export function useStack(): StackControls {
  const controls = useContext(StackContext)
  if (!controls) throw new Error('useStack() needs a <Stack> around its component')
  return controls
}
