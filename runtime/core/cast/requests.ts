// What senders say to the TV itself, as opposed to an app.

import * as v from 'valibot'

export const PLATFORM_ID = 'receiver-0'
export const CONNECTION_NAMESPACE = 'urn:x-cast:com.google.cast.tp.connection'
export const RECEIVER_NAMESPACE = 'urn:x-cast:com.google.cast.receiver'

const MAX_APP_IDS = 64
const MAX_USER_AGENT_LENGTH = 200

const appId = v.pipe(v.string(), v.maxLength(64))
/** Some senders write null for what they leave out. */
const text = v.nullish(v.string())
const credentials = { credentials: text, credentialsType: text }

const REQUESTS = {
  GET_STATUS: v.object({ type: v.literal('GET_STATUS') }),
  GET_APP_AVAILABILITY: v.object({
    type: v.literal('GET_APP_AVAILABILITY'),
    appId: v.union([v.pipe(v.array(appId), v.maxLength(MAX_APP_IDS)), appId]),
  }),
  LAUNCH: v.object({
    type: v.literal('LAUNCH'),
    appId,
    language: text,
    ...credentials,
    appParams: v.nullish(
      v.object({ launchCheckerParams: v.nullish(v.object({ credentialsData: v.nullish(v.object(credentials)) })) }),
    ),
  }),
  STOP: v.object({ type: v.literal('STOP'), sessionId: text }),
  SET_VOLUME: v.object({
    type: v.literal('SET_VOLUME'),
    volume: v.object({ level: v.nullish(v.number()), muted: v.nullish(v.boolean()) }),
  }),
}

export type LaunchRequest = v.InferOutput<typeof REQUESTS.LAUNCH>
export type Request = { requestId: number } & (
  | v.InferOutput<(typeof REQUESTS)[keyof typeof REQUESTS]>
  | { type: 'invalid'; reason: 'INVALID_COMMAND' | 'INVALID_PARAMS' }
)

function fieldsOf(payload: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(payload)) as Record<string, unknown>
  } catch {
    return {}
  }
}

export function readRequest(payload: string): Request {
  const fields = fieldsOf(payload)
  const { type } = fields
  const requestId = typeof fields.requestId === 'number' ? fields.requestId : 0
  if (typeof type !== 'string' || !Object.hasOwn(REQUESTS, type))
    return { requestId, type: 'invalid', reason: 'INVALID_COMMAND' }
  const { success, output } = v.safeParse(REQUESTS[type as keyof typeof REQUESTS], fields)
  return success ? { requestId, ...output } : { requestId, type: 'invalid', reason: 'INVALID_PARAMS' }
}

/** A message of the connection namespace. */
export function readGreeting(payload: string): { type: unknown; userAgent: string } {
  const { type, userAgent } = fieldsOf(payload)
  return { type, userAgent: typeof userAgent === 'string' ? userAgent.slice(0, MAX_USER_AGENT_LENGTH) : '' }
}
