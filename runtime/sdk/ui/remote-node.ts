// Just enough of a document for Preact to render into. Each change to it is sent to the host's scene.

import { ROOT_NODE, type NodeType, type SceneChange } from '../../protocol/scene.ts'
import { send } from '../connection.ts'
import { document } from './document.ts'

/** An app has a tree for the panel, and one for the second display. */
type Tree = 'scene' | 'presentation'

const changes: Record<Tree, SceneChange[]> = { scene: [], presentation: [] }
let lastId = ROOT_NODE

function record(tree: Tree, change: SceneChange): void {
  if (changes[tree].push(change) > 1) return
  void Promise.resolve().then(() => send({ type: tree, changes: changes[tree].splice(0) }))
}

export class RemoteNode {
  parentNode: RemoteNode | null = null
  readonly childNodes: RemoteNode[] = []
  #text = ''

  /** Preact creates each element in its parent's namespace. A string has none until it is inserted. */
  constructor(
    readonly nodeId: number,
    public namespaceURI?: Tree,
  ) {}

  get firstChild(): RemoteNode | null {
    return this.childNodes[0] ?? null
  }

  get nextSibling(): RemoteNode | null {
    const siblings = this.parentNode?.childNodes
    return siblings?.[siblings.indexOf(this) + 1] ?? null
  }

  set data(text: unknown) {
    this.#text = String(text)
    this.#record({ op: 'content', id: this.nodeId, text: this.#text })
  }

  setAttribute(name: string, value: unknown): void {
    this.#record({ op: 'set', id: this.nodeId, name, value })
  }

  removeAttribute(name: string): void {
    this.setAttribute(name, null)
  }

  insertBefore(child: RemoteNode, before: RemoteNode | null): RemoteNode {
    if (!child.namespaceURI) {
      child.namespaceURI = this.namespaceURI
      child.#record({ op: 'create', id: child.nodeId, type: 'string' })
      child.data = child.#text
    }
    child.#detach()
    this.childNodes.splice(before ? this.childNodes.indexOf(before) : this.childNodes.length, 0, child)
    child.parentNode = this
    this.#record({ op: 'insert', id: child.nodeId, parent: this.nodeId, before: before?.nodeId ?? null })
    return child
  }

  removeChild(child: RemoteNode): void {
    child.#detach()
    this.#record({ op: 'remove', id: child.nodeId })
  }

  #record(change: SceneChange): void {
    if (this.namespaceURI) record(this.namespaceURI, change)
  }

  #detach(): void {
    this.parentNode?.childNodes.splice(this.parentNode.childNodes.indexOf(this), 1)
    this.parentNode = null
  }
}

Object.assign(document, {
  createElementNS(tree: Tree, type: NodeType): RemoteNode {
    record(tree, { op: 'create', id: ++lastId, type })
    return new RemoteNode(lastId, tree)
  },
  createTextNode: (text: unknown): RemoteNode => Object.assign(new RemoteNode(++lastId), { data: text }),
})

export const root = new RemoteNode(ROOT_NODE, 'scene')
export const presentationRoot = new RemoteNode(ROOT_NODE, 'presentation')
