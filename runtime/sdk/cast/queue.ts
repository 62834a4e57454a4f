import type { QueueItem, RepeatMode } from '../../protocol/cast-media.ts'
import { CastError, invalid } from './errors.ts'
import { bytesOf, LIMITS } from './limits.ts'

export type QueuedItem = QueueItem & { itemId: number }

let lastItemId = 0
/** An item is replaced, never altered, so its size is worked out once. */
const sizes = new WeakMap<QueueItem, number>()

function sizeOf(item: QueueItem): number {
  const size = sizes.get(item) ?? bytesOf(item)
  sizes.set(item, size)
  return size
}

/** As many of the first as fit. */
export function fitting<Item extends QueueItem>(items: readonly Item[], bytes: number): Item[] {
  const firstLeftOut = items.findIndex((item) => (bytes -= sizeOf(item) + 1) < 0)
  return items.slice(0, firstLeftOut < 0 ? undefined : firstLeftOut)
}

/** The items of one media session, of which one is current. An edit that is refused changes nothing. */
export class Queue {
  #items: QueuedItem[] = []
  /** Where the current item was last found. Every status asks for it several times. */
  #index = 0
  currentId: number

  constructor(
    items: QueueItem[],
    startIndex = 0,
    public repeatMode: RepeatMode = 'REPEAT_OFF',
    readonly name?: string,
  ) {
    if (name && name.length > 255) throw invalid('The name of a queue may have 255 characters')
    const first = this.insert(items)[startIndex]
    if (!first) throw invalid(`The queue has no item at index ${startIndex}`)
    this.currentId = first.itemId
  }

  get items(): readonly QueuedItem[] {
    return this.#items
  }

  get current(): QueuedItem {
    if (this.#items[this.#index]?.itemId !== this.currentId) this.#index = this.#items.indexOf(this.get(this.currentId))
    return this.#items[this.#index] as QueuedItem
  }

  /** What is played when the current item ends. */
  get following(): QueuedItem | undefined {
    return this.repeatMode === 'REPEAT_SINGLE' ? this.current : this.beside(1)
  }

  find(itemId: number): QueuedItem | undefined {
    return this.#items.find((item) => item.itemId === itemId)
  }

  get(itemId: number): QueuedItem {
    const item = this.find(itemId)
    if (!item) throw invalid(`The queue has no item ${itemId}`)
    return item
  }

  /** So many on from the current item, round the ends if all are repeated. */
  beside(steps: number): QueuedItem | undefined {
    const index = this.#items.indexOf(this.current) + steps
    return this.repeatMode.startsWith('REPEAT_ALL') ? this.#items.at(index % this.#items.length) : this.#items[index]
  }

  /** Those around the current item that fit, three after it to each one before. */
  window(bytes: number): QueuedItem[] {
    const items = this.#items
    let from = items.indexOf(this.current)
    let to = from
    for (let turn = 0; to - from < items.length; turn++) {
      const isBefore = from > 0 && (to === items.length || turn % 4 === 3)
      bytes -= sizeOf(items[isBefore ? from - 1 : to] as QueuedItem) + 1
      if (bytes < 0) break
      if (isBefore) from--
      else to++
    }
    return items.slice(from, to)
  }

  /** At the end, unless `before` is in the queue. Ids that the items came with are replaced. */
  insert(items: QueueItem[], before?: number): QueuedItem[] {
    const added = items.map((item) => ({ ...item, itemId: ++lastItemId }))
    this.#set(placed(this.#items, added, before))
    return added
  }

  update(changes: Partial<QueueItem>[]): void {
    const byId = new Map(changes.map((change) => [change.itemId, change]))
    for (const { itemId = 0 } of changes) this.get(itemId)
    this.#set(this.#items.map((item) => (byId.has(item.itemId) ? { ...item, ...byId.get(item.itemId) } : item)))
  }

  /** If the current item goes, the next takes its place. False, with nothing changed, if there is none to. */
  remove(itemIds: number[]): boolean {
    const gone = new Set(itemIds)
    const kept = this.#items.filter(({ itemId }) => !gone.has(itemId))
    const heir =
      this.#items.slice(this.#items.indexOf(this.current)).find(({ itemId }) => !gone.has(itemId)) ??
      (this.repeatMode.startsWith('REPEAT_ALL') ? kept[0] : undefined)
    if (!heir) return false
    this.#items = kept
    this.currentId = heir.itemId
    return true
  }

  /** Ids that are not in the queue are passed over, as another sender may have removed them. */
  reorder(itemIds: number[], before?: number): void {
    const moving = new Set(itemIds)
    if (before !== undefined && moving.has(before)) throw invalid('insertBefore must not be among itemIds')
    const byId = new Map(this.#items.map((item) => [item.itemId, item]))
    const moved = [...moving].flatMap((itemId) => byId.get(itemId) ?? [])
    const others = this.#items.filter(({ itemId }) => !moving.has(itemId))
    this.#items = placed(others, moved, before)
  }

  /** The current item comes first, so that all the others are yet to be played. */
  shuffle(): void {
    const { current } = this
    const others = this.#items.filter((item) => item !== current).map((item) => ({ item, key: Math.random() }))
    this.#items = [current, ...others.sort((a, b) => a.key - b.key).map(({ item }) => item)]
  }

  /** Makes that item current. Going round the end shuffles, in the mode that does. */
  advanceTo(item: QueuedItem): void {
    const isNewRound = this.currentId === this.#items.at(-1)?.itemId && item === this.#items[0]
    this.currentId = item.itemId
    if (isNewRound && this.repeatMode === 'REPEAT_ALL_AND_SHUFFLE') this.shuffle()
  }

  #set(items: QueuedItem[]): void {
    if (items.some((item) => sizeOf(item) > LIMITS.itemBytes))
      throw invalid(`An item may take ${LIMITS.itemBytes} bytes as JSON`)
    if (items.length > LIMITS.queueItems || fitting(items, LIMITS.queueBytes).length < items.length)
      throw new CastError('QUEUE_FULL', `A queue may hold ${LIMITS.queueItems} items, in ${LIMITS.queueBytes} bytes`)
    this.#items = items
  }
}

function placed(items: QueuedItem[], added: QueuedItem[], before?: number): QueuedItem[] {
  const index = items.findIndex(({ itemId }) => itemId === before)
  return index < 0 ? [...items, ...added] : [...items.slice(0, index), ...added, ...items.slice(index)]
}
