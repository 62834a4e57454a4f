// Runs yagi:ui in this process against a pretend host, which keeps the scene and the focus of every frame.

import { setImmediate as nextTurn } from 'node:timers/promises'
import type { SceneChange } from '../../../runtime/protocol/scene.ts'
import { document } from '../../../runtime/sdk/ui/document.ts'

interface SceneNode {
  parent?: number
  props: Record<string, unknown>
}

const scene = new Map<number, SceneNode>()
const timers: number[] = []
let deliver: (json: string) => void

/** The focused labels of each frame, and what the frames changed. */
export const sent = { frames: [] as unknown[][], changes: [] as SceneChange[] }

export const values = (name: string) =>
  [...scene.values()].map(({ props }) => props[name]).filter((value) => value !== undefined && value !== null)
export const focus = () => [...scene.values()].filter(({ props }) => props.focused).map(({ props }) => props.label)
export const nodeCount = () => scene.size

function remove(id: number) {
  scene.delete(id)
  for (const [child, { parent }] of scene) if (parent === id) remove(child)
}

function apply(change: SceneChange) {
  if (change.op === 'create') scene.set(change.id, { props: {} })
  else if (change.op === 'set') scene.get(change.id).props[change.name] = change.value
  else if (change.op === 'content') scene.get(change.id).props.text = change.text
  else if (change.op === 'insert') scene.get(change.id).parent = change.parent
  else remove(change.id)
}

function send(json: string) {
  const message = JSON.parse(json)
  if (message.type === 'end') throw new Error(message.cause)
  if (message.type === 'setTimer') timers.push(message.id)
  if (message.type !== 'scene') return
  message.changes.forEach(apply)
  sent.changes.push(...message.changes)
  sent.frames.push(focus())
}

const yagiHost = {
  send,
  ask: () => JSON.stringify({ value: { language: 'en', largeText: false, highContrast: false } }),
  listen: (listener: typeof deliver) => (deliver = listener),
}
Object.assign(globalThis, { document, yagiHost })

export async function emit(name: string, data: object) {
  deliver(JSON.stringify({ monotonicMs: 0, message: { type: 'event', name, data } }))
  await nextTurn()
}

export async function press(keys: string, details = {}) {
  for (const key of keys.split(' ')) {
    const name = /^(Up|Down|Left|Right)$/.test(key) ? `Arrow${key}` : key
    await emit('key', { key: name, isRepeat: false, isLongPress: false, ...details })
  }
  return focus().join(' and ')
}

export async function fireTimers() {
  for (const id of timers.splice(0)) deliver(JSON.stringify({ monotonicMs: 0, message: { type: 'timer', id } }))
  await nextTurn()
}
