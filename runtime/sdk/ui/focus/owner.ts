// The one owner of the focus, settled after each render and before the scene is sent.

import { options } from 'preact'
import { rootNode, traps, type FocusNode } from './tree.ts'

/** The owner first, then the groups around it. */
let path: FocusNode[] = []
let renders: (() => void)[] = []

export const focusPath = (): readonly FocusNode[] => path

function findOwner(): FocusNode | undefined {
  const trap = [...traps].findLast((node) => node.path.every(({ options }) => !options.disabled))
  const scope = trap ?? rootNode
  const leaf = scope.entry()
  leaf?.choose()
  return leaf ?? scope.standIn() ?? trap
}

function settle(): void {
  const before = path
  path = findOwner()?.path ?? []
  if (path[0] === before[0]) return
  const left = before.filter((node) => node.isMounted && !path.includes(node))
  const entered = path.filter((node) => !before.includes(node)).reverse()
  for (const node of new Set([before[0], path[0], ...left, ...entered])) if (node?.isMounted) node.options.redraw?.()
  for (const node of left) node.options.onBlur?.()
  for (const node of entered) node.options.onFocus?.()
}

/** Renders what is due and settles the focus, in one go, so that no frame shows two highlights or none. */
export function flush(): void {
  do {
    while (renders.length) {
      const due = renders
      renders = []
      for (const work of due) work()
    }
    settle()
  } while (renders.length)
}

options.debounceRendering = (work) => {
  if (renders.push(work) === 1) queueMicrotask(() => renders.length && flush())
}
options.requestAnimationFrame = (work) => queueMicrotask(work)
