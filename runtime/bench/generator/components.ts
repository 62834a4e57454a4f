// A service's streams of sections: AITs, carousels, stream events and cues.

import { TICKS_PER_MS } from './clips.ts'
import { concat, sized, uint16, uint32, type Bytes } from './fields.ts'
import type { Burst } from './interleave.ts'
import type { Packetiser } from './packetiser.ts'
import { longSection } from './sections.ts'
import type { Described } from './tables.ts'

const DSMCC_DESCRIPTORS = 0x0c

export interface Component extends Described {
  streamType: number
  /** Sent round and round, spread over the period. */
  repeated?: { sections: readonly Bytes[]; periodMs: number }
  /** Each sent once, this long into the stream. */
  timed?: readonly { atMs: number; section: Bytes }[]
}

export interface TimedStreamEvent {
  atMs: number
  eventId: number
  data?: string | Uint8Array
}

/** EN 300 468 §6.2.39 */
export const streamIdentifierDescriptor = (componentTag: number): Bytes => [0x52, 1, componentTag]

/** "Do it now" events (TS 102 809 §B.2.4.3). Each firing of an event has the next version. */
export function streamEventComponent(events: readonly TimedStreamEvent[], componentTag = 0xb1): Component {
  const firings = new Map<number, number>()
  const timed = events.map(({ atMs, eventId, data = '' }) => {
    const version = firings.get(eventId) ?? 0
    firings.set(eventId, version + 1)
    const event = concat(uint16(eventId), uint32(0xfffffffe), uint32(0), Buffer.from(data))
    return { atMs, section: longSection(0x3d, eventId, concat([0x1a], sized(event)), { version }) }
  })
  return { streamType: DSMCC_DESCRIPTORS, descriptors: [streamIdentifierDescriptor(componentTag)], timed }
}

/** A whole number of rounds fills the duration, so that a loop cuts none short. */
export function componentBursts(
  packetiser: Packetiser,
  pid: number,
  { repeated, timed = [] }: Component,
  durationMs: number,
): Burst[] {
  const once = timed.map(({ atMs, section }) => ({
    ticks: atMs * TICKS_PER_MS,
    packets: packetiser.sections(pid, [section]),
  }))
  if (!repeated) return once
  const rounds = Math.ceil(durationMs / repeated.periodMs)
  const spanTicks = (durationMs * TICKS_PER_MS) / rounds
  const packets = packetiser.sections(pid, repeated.sections)
  return [...once, ...Array.from({ length: rounds }, (_, round) => ({ ticks: round * spanTicks, spanTicks, packets }))]
}
