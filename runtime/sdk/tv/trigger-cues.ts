// The cues of a session. The core reads them only while the app listens.

import type { CueNotice, SpliceCue, StreamEventCue } from '../../protocol/cues.ts'
import { core, coreEvents, runCallback } from '../connection.ts'
import { TextDecoder } from '../web/encoding.ts'

interface Timing {
  /** One that comes ahead of its picture is `announced`, and then `due` or `cancelled`. */
  phase: CueNotice['phase']
  /** Until its picture; negative once that has passed. */
  inMs: number
}

export interface TVStreamEvent extends Omit<StreamEventCue, 'data'>, Timing {
  data: Uint8Array
  /** The data, read as UTF-8. */
  text: string
}

export interface TVSpliceCue extends SpliceCue, Timing {}

export type TVTriggerCue = TVStreamEvent | TVSpliceCue

const subscriptions = new Set<{ session: number; listener: (cue: TVTriggerCue) => unknown }>()

export function fromHex(hex: string): Uint8Array {
  return new Uint8Array(hex.length / 2).map((_, at) => parseInt(hex.slice(2 * at, 2 * at + 2), 16))
}

function triggerCueOf({ cue, phase, inMs }: CueNotice): TVTriggerCue {
  if (cue.type === 'splice') return { ...cue, phase, inMs }
  const data = fromHex(cue.data)
  return { ...cue, phase, inMs, data, text: new TextDecoder().decode(data) }
}

function isHeard(session: number): boolean {
  return [...subscriptions].some((other) => other.session === session)
}

/** A session that is over, or a core that is restarting, is no reason to end the app. A lack of permission is. */
function tellCore(session: number): void {
  runCallback(() =>
    core.call('cues.listen', { session, isListening: isHeard(session) }).catch((error: Error) => {
      if (error.name === 'SecurityError') throw error
    }),
  )
}

coreEvents.on('cue', (notice) => {
  for (const subscription of [...subscriptions])
    if (subscription.session === notice.session && subscriptions.has(subscription))
      runCallback(() => subscription.listener(triggerCueOf(notice)))
})
coreEvents.on('joined', () => new Set([...subscriptions].map(({ session }) => session)).forEach(tellCore))

/** Returns the function that stops listening. */
export function listenForCues(session: number, listener: (cue: TVTriggerCue) => unknown): () => void {
  const subscription = { session, listener }
  subscriptions.add(subscription)
  tellCore(session)
  return () => {
    if (subscriptions.delete(subscription)) tellCore(session)
  }
}
