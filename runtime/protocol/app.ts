// The messages between an app's realm and the host.

import type { ApiEvents } from './api.ts'
import type { CallMessage, EventMessage, ResultMessage } from './calls.ts'
import type { SceneChange } from './scene.ts'

/** The id of a call for whose result the app's thread waits. Other calls count from 1. */
export const BLOCKING_CALL = 0

export type LogLevel = 'log' | 'warn' | 'error'

export type ToApp = ResultMessage | EventMessage<ApiEvents>

/** An app's timers are kept, and counted, by its thread. */
export type TimerRequest = { type: 'setTimer'; id: number; delayMs: number } | { type: 'clearTimer'; id: number }
export interface TimerFired {
  type: 'timer'
  id: number
}

export type FromApp =
  | CallMessage
  | { type: 'scene'; changes: SceneChange[] }
  /** Changes the app's other tree, which is for the second display. */
  | { type: 'presentation'; changes: SceneChange[] }
  | { type: 'log'; level: LogLevel; text: string }
  /** With a cause, the app has failed. */
  | { type: 'end'; cause?: string }
