// The focus tree, read off the scene. Each group remembers one child, and the focus is where those memories lead
// from the root: there is no second copy of it that could go stale or be doubled.

import type { KeyListener } from '../keys.ts'
import { root, type RemoteNode } from '../remote-node.ts'

/** A move in reading order: `across` is 1 for the arrow that points to the end of a line. */
export interface Move {
  across: number
  down: number
}

export interface FocusOptions {
  isLeaf?: boolean
  label?: string | undefined
  disabled?: boolean | undefined
  trap?: boolean | undefined
  isRtl?: boolean
  /** A virtual list's cell knows its item. */
  index?: number
  /** Moves among the children; false at the edge. */
  move?(move: Move): boolean
  onChild?(child: FocusNode): void
  redraw?(): void
  onKey?: KeyListener | undefined
  onFocus?: (() => unknown) | undefined
  onBlur?: (() => unknown) | undefined
  onSelect?: (() => unknown) | undefined
  onLongPress?: (() => unknown) | undefined
}

const nodes = new Map<RemoteNode, FocusNode>()
/** In the order of their opening. */
export const traps = new Set<FocusNode>()

export class FocusNode {
  options: FocusOptions = {}
  remembered: FocusNode | undefined
  /** Where the remembered child was when it went, so that its neighbour inherits. */
  #vacancy = 0
  #element: RemoteNode | null = null

  /** The `ref` of its view. Preact clears it while the view is still in the scene. */
  readonly attach = (element: RemoteNode | null): void => {
    if (element) nodes.set(element, this)
    else this.#leave()
    this.#element = element
  }

  get isMounted(): boolean {
    return this.#element !== null
  }

  get parent(): FocusNode | undefined {
    for (let element = this.#element?.parentNode; element; element = element.parentNode) {
      const node = nodes.get(element)
      if (node) return node
    }
    return undefined
  }

  get children(): FocusNode[] {
    const found: FocusNode[] = []
    const search = (element: RemoteNode): void => {
      for (const child of element.childNodes) {
        const node = nodes.get(child)
        if (node) found.push(node)
        else search(child)
      }
    }
    if (this.#element) search(this.#element)
    return found
  }

  /** From itself up to the root. */
  get path(): FocusNode[] {
    const path: FocusNode[] = [this]
    for (let node = this.parent; node; node = node.parent) path.push(node)
    return path
  }

  /** What takes the focus when it enters here: the remembered leaf, or else the nearest. */
  entry(): FocusNode | undefined {
    if (this.options.disabled) return undefined
    if (this.options.isLeaf) return this
    const usual = this.remembered?.entry()
    if (usual) return usual
    const { children, remembered } = this
    const start = remembered ? children.indexOf(remembered) : this.#vacancy
    for (const child of [...children.slice(start), ...children.slice(0, start).reverse()]) {
      const leaf = child === remembered ? undefined : child.entry()
      if (leaf) return leaf
    }
    return undefined
  }

  /** The innermost group with a label, which holds the focus while there is no leaf. */
  standIn(): FocusNode | undefined {
    if (this.options.disabled) return undefined
    for (const child of this.children) {
      const group = child.standIn()
      if (group) return group
    }
    return this.options.label === undefined ? undefined : this
  }

  /** Points the memories here. It stops at a trap or a covered screen, so what is around them keeps its own. */
  choose(): void {
    const { parent, options } = this
    if (!parent || options.trap || options.disabled) return
    if (parent.remembered !== this) {
      parent.remembered = this
      parent.options.onChild?.(this)
    }
    parent.choose()
  }

  #leave(): void {
    const { parent } = this
    if (parent?.remembered === this) {
      parent.#vacancy = parent.children.indexOf(this)
      parent.remembered = undefined
    }
    if (this.#element) nodes.delete(this.#element)
    traps.delete(this)
  }
}

export const rootNode = new FocusNode()
rootNode.attach(root)

/** Chooses the first of the nodes that has something to focus. */
export function enterFirst(candidates: readonly FocusNode[]): boolean {
  return candidates.some((candidate) => {
    const leaf = candidate.entry()
    leaf?.choose()
    return leaf !== undefined
  })
}

/** The index that a move leads to among `count` items in lines of `columns`; undefined at the edge. */
export function neighbour(index: number, { across, down }: Move, count: number, columns: number): number | undefined {
  if (across) {
    const column = (index % columns) + across
    return column >= 0 && column < columns && index + across < count ? index + across : undefined
  }
  const line = Math.floor(index / columns) + down
  return line >= 0 && line * columns < count ? Math.min(index + down * columns, count - 1) : undefined
}

/** Moves among a group's children, passing over those with nothing to focus. */
export function moveWithin(group: FocusNode, move: Move, columns: number): boolean {
  const { children, remembered } = group
  const candidates: FocusNode[] = []
  let index = remembered && children.indexOf(remembered)
  while (index !== undefined) {
    index = neighbour(index, move, children.length, Math.min(columns, children.length))
    const child = children[index ?? -1]
    if (child) candidates.push(child)
  }
  return enterFirst(candidates)
}

rootNode.options.move = (move) => moveWithin(rootNode, move, 1)
