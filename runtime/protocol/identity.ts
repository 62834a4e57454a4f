// Who an app is, and how much it may use.

import type { Permission } from './api.ts'

export type Trust = 'system' | 'installed' | 'broadcast'

export interface AppIdentity {
  /** Such as 'org.example.quiz'. Safe as a file's name. */
  id: string
  trust: Trust
  permissions: Permission[]
  /** What `fetch` may reach. */
  hosts: string[]
}

export interface AppLimits {
  heapBytes: number
  /** How long it may go without answering. */
  silenceMs: number
  storageBytes: number
  messageBytes: number
  messagesPerSecond: number
  timers: number
  nodes: number
  logLinesPerSecond: number
}

/** A board profile's `apps` may change any of these. */
export const DEFAULT_APP_LIMITS: AppLimits = {
  heapBytes: 32 << 20,
  silenceMs: 2000,
  storageBytes: 5 << 20,
  messageBytes: 8 << 20,
  messagesPerSecond: 20_000,
  timers: 10_000,
  nodes: 5000,
  logLinesPerSecond: 10_000,
}
