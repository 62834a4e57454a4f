// Just enough of a document for Preact to render into. Each change to it is sent to the host's scene.

import { ROOT_NODE, type NodeType, type SceneChange } from '../../protocol/scene.ts'
import { send } from '../connection.ts'
import { document } from './document.ts'

let changes: SceneChange[] = []
let lastId = ROOT_NODE

function record(change: SceneChange): void {
  if (changes.push(change) > 1) return
  void Promise.resolve().then(() => {
    send({ type: 'scene', changes })
    changes = []
  })
}

export class RemoteNode {
  parentNode: RemoteNode | null = null
  readonly childNodes: RemoteNode[] = []

  constructor(readonly nodeId: number) {}

  get firstChild(): RemoteNode | null {
    return this.childNodes[0] ?? null
  }

  get nextSibling(): RemoteNode | null {
    const siblings = this.parentNode?.childNodes
    return siblings?.[siblings.indexOf(this) + 1] ?? null
  }

  set data(text: unknown) {
    record({ op: 'content', id: this.nodeId, text: String(text) })
  }

  setAttribute(name: string, value: unknown): void {
    record({ op: 'set', id: this.nodeId, name, value })
  }

  removeAttribute(name: string): void {
    this.setAttribute(name, null)
  }

  insertBefore(child: RemoteNode, before: RemoteNode | null): RemoteNode {
    child.#detach()
    this.childNodes.splice(before ? this.childNodes.indexOf(before) : this.childNodes.length, 0, child)
    child.parentNode = this
    record({ op: 'insert', id: child.nodeId, parent: this.nodeId, before: before?.nodeId ?? null })
    return child
  }

  removeChild(child: RemoteNode): void {
    child.#detach()
    record({ op: 'remove', id: child.nodeId })
  }

  #detach(): void {
    this.parentNode?.childNodes.splice(this.parentNode.childNodes.indexOf(this), 1)
    this.parentNode = null
  }
}

function create(type: NodeType): RemoteNode {
  record({ op: 'create', id: ++lastId, type })
  return new RemoteNode(lastId)
}

Object.assign(document, {
  createElementNS: (_namespace: string, type: NodeType): RemoteNode => create(type),
  createTextNode: (text: unknown): RemoteNode => Object.assign(create('string'), { data: text }),
})

export const root = new RemoteNode(ROOT_NODE)
