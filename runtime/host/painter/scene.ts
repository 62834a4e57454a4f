import Yoga, { Edge, MeasureMode, type Node as LayoutNode } from 'yoga-layout'
import type { Rectangle } from '../../protocol/drivers.ts'
import { DEFAULT_APP_LIMITS } from '../../protocol/identity.ts'
import {
  PATH_BOX,
  ROOT_NODE,
  SCENE_SIZE,
  type NodeProps,
  type NodeType,
  type SceneChange,
} from '../../protocol/scene.ts'
import { flatten, type Frame, type Moment } from './flatten.ts'
import type { Transition } from './motion.ts'
import { setProp } from './props.ts'
import type { Shape } from './shapes.ts'
import { setText, typesettingEffort, type SetText } from './typesetter.ts'

const MAX_DEPTH = 64
const MAX_TEXT_LENGTH = 4096
// The host lays out and paints on its own thread, so the work that one frame may ask of it is limited.
const MAX_CHARACTERS_MEASURED = 1_000_000
const MAX_NODES_VISITED = 30_000_000
const MAX_CHARACTERS_SHOWN = 50_000
const MAX_PATH_DATA_SHOWN = 200_000
const MAX_SCREENS_PAINTED = 32
const NO_TEXT: SetText = { font: '', lines: [], lineHeight: 0, width: 0 }
const EDGES = [Edge.Left, Edge.Top, Edge.Right, Edge.Bottom]
const TYPESETTING_PROPS = ['size', 'weight', 'lines', 'lineHeight']

export interface SceneNode {
  id: number
  type: NodeType
  props: NodeProps
  text: string
  layout: LayoutNode
  parent?: SceneNode
  children: SceneNode[]
  /** Its place in its parent, as last laid out. */
  box: Rectangle
  /** A text's place within its padding. */
  inner?: Rectangle
  transition?: Transition
  /** How a text was last set, until it changes. */
  typeset?: { content: string; maxWidth: number; set: SetText }
}

function contentOf(node: SceneNode): string {
  let content = ''
  for (const child of node.children) if (content.length < MAX_TEXT_LENGTH) content += child.text
  return content.slice(0, MAX_TEXT_LENGTH)
}

/** Asking Yoga is slow, so only the branches that it has laid out anew are read. */
function readLayout(node: SceneNode): void {
  const { layout } = node
  if (!layout.hasNewLayout()) return
  layout.markLayoutSeen()
  const { left: x, top: y, width, height } = layout.getComputedLayout()
  node.box = { x, y, width, height }
  if (node.type !== 'text') return node.children.forEach(readLayout)
  const [left = 0, top = 0, right = 0, bottom = 0] = EDGES.map((edge) => layout.getComputedPadding(edge))
  node.inner = { x: left, y: top, width: width - left - right, height: height - top - bottom }
}

function checkPaintingCost(shapes: Shape[]): void {
  const { width, height } = SCENE_SIZE
  let [screens, characters, pathData] = [0, 0, 0]
  for (const shape of shapes) {
    screens += Math.min(1, shape.area.width / width) * Math.min(1, shape.area.height / height)
    if (shape.kind === 'path') pathData += shape.d.length
    if (shape.kind === 'text') for (const line of shape.set.lines) characters += line.length
  }
  if (screens > MAX_SCREENS_PAINTED) throw new RangeError(`it covers the screen over ${MAX_SCREENS_PAINTED} times`)
  if (pathData > MAX_PATH_DATA_SHOWN) throw new RangeError(`it shows over ${MAX_PATH_DATA_SHOWN} characters of paths`)
  if (characters > MAX_CHARACTERS_SHOWN) throw new RangeError(`it shows over ${MAX_CHARACTERS_SHOWN} characters`)
}

/** One app's tree of nodes. The app is not trusted, so any change that makes no sense throws. */
export class Scene {
  readonly #nodes = new Map<number, SceneNode>()
  readonly #focused = new Set<SceneNode>()
  readonly #root: SceneNode
  /** The work done for the coming frame. */
  #measured = 0
  #visited = 0

  constructor(private readonly maxNodes = DEFAULT_APP_LIMITS.nodes) {
    this.#root = this.#create(ROOT_NODE, 'view')
  }

  apply(change: SceneChange): void {
    if (change.op === 'create') return void this.#create(change.id, change.type)
    const node = this.#get(change.id)
    if (node === this.#root) throw new TypeError('the root cannot be changed')
    if (change.op === 'set') return this.#set(node, change.name, change.value)
    if (change.op === 'remove') return this.#remove(node)
    if (change.op === 'content') node.text = change.text.slice(0, MAX_TEXT_LENGTH)
    else this.#insert(node, this.#get(change.parent), change.before)
    if (node.type === 'string') this.#remeasure(node.parent)
  }

  /** What is on the screen at a moment, from the back to the front. */
  frameAt(moment: Moment): Frame {
    if (this.#root.layout.isDirty()) this.#root.layout.calculateLayout(SCENE_SIZE.width, SCENE_SIZE.height)
    readLayout(this.#root)
    const frame = flatten(this.#root, (node, maxWidth) => this.#typeset(node, maxWidth), moment)
    if (this.#measured > MAX_CHARACTERS_MEASURED) throw new RangeError('it has too much text to lay out at once')
    this.#measured = this.#visited = 0
    checkPaintingCost(frame.shapes)
    return frame
  }

  /** The shapes as they are now, without pictures. */
  layOut(): Shape[] {
    return this.frameAt({ nowMs: performance.now() }).shapes
  }

  /** The labels of the focused nodes. */
  focus(): string[] {
    return [...this.#focused].map(({ props }) => props.label ?? '')
  }

  free(): void {
    for (const node of this.#nodes.values()) node.layout.free()
    this.#nodes.clear()
  }

  #get(id: number): SceneNode {
    const node = this.#nodes.get(id)
    if (!node) throw new TypeError('a change names a node that does not exist')
    return node
  }

  #set(node: SceneNode, name: string, value: unknown): void {
    setProp(node.props, node.layout, name, value)
    if (TYPESETTING_PROPS.includes(name)) this.#remeasure(node)
    if (node.props.focused) this.#focused.add(node)
    else this.#focused.delete(node)
  }

  #create(id: number, type: NodeType): SceneNode {
    if (this.#nodes.has(id)) throw new TypeError('a node was created twice')
    if (this.#nodes.size > this.maxNodes) throw new RangeError(`it has over ${this.maxNodes} nodes`)
    const box = { x: 0, y: 0, width: 0, height: 0 }
    const node: SceneNode = { id, type, props: {}, text: '', layout: Yoga.Node.create(), children: [], box }
    if (type === 'path') node.layout.setMeasureFunc(() => ({ width: PATH_BOX, height: PATH_BOX }))
    if (type === 'text') {
      node.layout.setMeasureFunc((maxWidth, mode) => {
        const { width, lines, lineHeight } = this.#typeset(
          node,
          mode === MeasureMode.Undefined ? Infinity : maxWidth,
        ).set
        return { width, height: Math.max(1, lines.length) * lineHeight }
      })
    }
    this.#nodes.set(id, node)
    return node
  }

  #insert(node: SceneNode, parent: SceneNode, before: number | null): void {
    if (parent.type === 'string' || (parent.type === 'text') !== (node.type === 'string'))
      throw new TypeError('strings, and only strings, go inside a text')
    if (parent.type === 'path') throw new TypeError('nothing goes inside a path')
    this.#visit(parent.children.length)
    let depth = this.#heightOf(node)
    for (let above: SceneNode | undefined = parent; above; above = above.parent) {
      if (above === node || ++depth > MAX_DEPTH) throw new RangeError(`it is nested over ${MAX_DEPTH} deep`)
    }
    this.#detach(node)
    const index = before === null ? parent.children.length : parent.children.indexOf(this.#get(before))
    if (index < 0) throw new TypeError('a node was put before one that is not its sibling')
    parent.children.splice(index, 0, node)
    node.parent = parent
    if (node.type !== 'string') parent.layout.insertChild(node.layout, index)
  }

  #detach(node: SceneNode): void {
    const { parent } = node
    if (!parent) return
    this.#visit(parent.children.length)
    parent.children.splice(parent.children.indexOf(node), 1)
    if (node.type !== 'string') parent.layout.removeChild(node.layout)
    node.parent = undefined
    this.#remeasure(parent)
  }

  #remove(node: SceneNode): void {
    this.#detach(node)
    for (const child of node.children.toReversed()) this.#remove(child)
    node.layout.free()
    this.#nodes.delete(node.id)
    this.#focused.delete(node)
  }

  #remeasure(node: SceneNode | undefined): void {
    if (node?.type !== 'text') return
    node.typeset = undefined
    node.layout.markDirty()
  }

  #visit(nodes: number): void {
    this.#visited += nodes
    if (this.#visited > MAX_NODES_VISITED) throw new RangeError('it moves too many nodes at once')
  }

  #heightOf(node: SceneNode): number {
    this.#visit(node.children.length)
    return 1 + node.children.reduce((height, child) => Math.max(height, this.#heightOf(child)), 0)
  }

  /** Past the limit it sets nothing, for an exception must not pass through Yoga. */
  #typeset(node: SceneNode, maxWidth: number): { content: string; set: SetText } {
    if (node.typeset?.maxWidth === maxWidth) return node.typeset
    if (this.#measured > MAX_CHARACTERS_MEASURED) return { content: '', set: NO_TEXT }
    const [content, before] = [contentOf(node), typesettingEffort()]
    node.typeset = { content, maxWidth, set: setText(content, node.props, maxWidth) }
    this.#measured += content.length + typesettingEffort() - before
    return node.typeset
  }
}
