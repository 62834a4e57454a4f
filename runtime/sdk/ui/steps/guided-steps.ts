import { createContext, h, type ComponentChildren, type VNode } from 'preact'
import { Stack, useContext, useIsActive, useLayoutEffect, useRef, useStack } from '../index.ts'

/** Only the step on top moves the stack, so an answer that comes after the viewer has left a step does nothing. */
export interface Steps {
  /** 0 for the first step. */
  depth: number
  push: (step: ComponentChildren, name?: string) => void
  replace: (step: ComponentChildren, name?: string) => void
  pop: () => void
  /** Back to the nearest step with this name; without one, to the first. */
  popTo: (name?: string) => void
  finish: () => void
}

export interface GuidedStepsProps {
  /** The first step. */
  children?: ComponentChildren
  onFinish: () => unknown
  /** Back was pressed on the first step. `onFinish` by default. */
  onCancel?: () => unknown
}

interface FrameProps {
  /** The names of the steps up to this one. */
  trail: (string | undefined)[]
  finish: () => void
  children?: ComponentChildren
}

const StepsContext = createContext<Steps | null>(null)

function Frame({ trail, finish, children }: FrameProps): VNode {
  const stack = useStack()
  const isOnTop = useRef(true)
  isOnTop.current = useIsActive()
  useLayoutEffect(() => () => void (isOnTop.current = false), [])
  const depth = trail.length - 1

  function popTo(name?: string): void {
    const target = name === undefined ? 0 : trail.lastIndexOf(name)
    if (target < 0) throw new RangeError(`No earlier step is named "${name}"`)
    if (isOnTop.current) for (let at = depth; at > target; at--) stack.pop()
  }

  const value: Steps = {
    depth,
    push: (step, name) => void (isOnTop.current && stack.push(h(Frame, { trail: [...trail, name], finish }, step))),
    replace: (step, name) =>
      void (isOnTop.current && stack.replace(h(Frame, { trail: trail.with(depth, name), finish }, step))),
    pop: () => void (isOnTop.current && stack.pop()),
    popTo,
    finish,
  }
  return h(StepsContext.Provider, { value }, children)
}

/** A sequence of steps, filling its parent. Back returns to the step before, as it was left. */
export function GuidedSteps({ children, onFinish, onCancel = onFinish }: GuidedStepsProps): VNode {
  const latest = useRef(onFinish)
  latest.current = onFinish
  const first = h(Frame, { trail: [undefined], finish: () => void latest.current() }, children)
  return h(Stack, { onExit: onCancel }, first)
}

export function useSteps(): Steps {
  const steps = useContext(StepsContext)
  if (!steps) throw new Error('useSteps() needs <GuidedSteps> around its component')
  return steps
}
