// What may come out of an app's realm. The app can forge any message, so each is checked here, on its own thread.

import * as v from 'valibot'
import type { FromApp, TimerRequest } from '../../protocol/app.ts'
import { NODE_TYPES } from '../../protocol/scene.ts'

const MAX_DEPTH = 64
/** Small values take far more memory once parsed than as text, so they have a limit of their own. */
const MAX_VALUES = 400_000

const id = v.pipe(v.number(), v.safeInteger())
const name = v.pipe(v.string(), v.maxLength(100))

const sceneChange = v.variant('op', [
  v.object({ op: v.literal('create'), id, type: v.picklist(NODE_TYPES, 'Expected a view, a text or a video') }),
  v.object({ op: v.literal('set'), id, name, value: v.optional(v.unknown(), null) }),
  v.object({ op: v.literal('content'), id, text: v.string() }),
  v.object({ op: v.literal('insert'), id, parent: id, before: v.nullable(id) }),
  v.object({ op: v.literal('remove'), id }),
])

const message = v.variant('type', [
  v.object({
    type: v.literal('call'),
    id: v.pipe(id, v.minValue(1)),
    method: name,
    params: v.optional(v.unknown(), null),
  }),
  v.object({ type: v.literal('log'), level: v.picklist(['log', 'warn', 'error']), text: v.string() }),
  v.object({ type: v.literal('scene'), changes: v.array(sceneChange) }),
  v.object({ type: v.literal('presentation'), changes: v.array(sceneChange) }),
  v.object({ type: v.literal('setTimer'), id, delayMs: v.pipe(v.number(), v.minValue(0)) }),
  v.object({ type: v.literal('clearTimer'), id }),
  v.object({ type: v.literal('end'), cause: v.optional(v.string()) }),
])

const question = v.object({ isForCore: v.optional(v.boolean()), method: name, params: v.optional(v.unknown(), null) })

function checkStructure(json: string): void {
  let [depth, values, isInString] = [0, 0, false]
  for (let i = 0; i < json.length; i++) {
    const character = json[i]
    if (character === '"') isInString = !isInString
    else if (isInString) i += Number(character === '\\')
    else if (character === ']' || character === '}') depth--
    else if (character === '[' || character === '{' || character === ',') {
      if (character !== ',' && ++depth > MAX_DEPTH) throw new Error(`It sent a message nested over ${MAX_DEPTH} deep`)
      if (++values > MAX_VALUES) throw new Error(`It sent a message of over ${MAX_VALUES} values`)
    }
  }
}

function readJson(json: string, maxBytes: number): unknown {
  if (Buffer.byteLength(json) > maxBytes) throw new Error(`It sent a message of over ${maxBytes} bytes`)
  checkStructure(json)
  try {
    return JSON.parse(json)
  } catch {
    throw new Error('It sent a malformed message: not JSON')
  }
}

function read<Output>(schema: v.GenericSchema<unknown, Output>, json: string, maxBytes: number): Output {
  const result = v.safeParse(schema, readJson(json, maxBytes), { abortEarly: true })
  if (result.success) return result.output
  const [issue] = result.issues
  throw new Error(`It sent a malformed message: ${v.getDotPath(issue) ?? 'type'}: ${issue.message.slice(0, 200)}`)
}

/** Throws the cause for which the app must end. */
export function readMessage(json: string, maxBytes: number): FromApp | TimerRequest {
  return read(message, json, maxBytes)
}

/** Reads what is given to `ask`, and throws as `readMessage` does. */
export function readQuestion(json: string, maxBytes: number): v.InferOutput<typeof question> {
  return read(question, json, maxBytes)
}
