// `yagi:broadcast`: what an app can do with the service that is on the screen.

import { h, type VNode } from 'preact'
import type { Replacement, ReplacementOutcome, SectionFilter } from '../protocol/cues.ts'
import type { LayoutProps } from '../protocol/scene.ts'
import { core, coreEvents, runCallback } from './connection.ts'
import type { TVChannel, TVGetProgramsOptions } from './tv/channel.ts'
import type { TVProgram } from './tv/program.ts'
import { channelOf } from './tv/registry.ts'
import { fromHex, listenForCues, type TVSpliceCue, type TVStreamEvent } from './tv/trigger-cues.ts'

export type { ReplacementOutcome, SectionFilter, TVChannel, TVProgram, TVSpliceCue, TVStreamEvent }

const MAIN_SESSION = 0

/** Null when no channel is on. */
export async function getChannel(): Promise<TVChannel | null> {
  const [main] = await core.call('sessions.list', {})
  return main?.channel ? channelOf(main.channel) : null
}

/** The guide of the channel that is on, earliest first. */
export async function getPrograms(options: TVGetProgramsOptions = {}): Promise<TVProgram[]> {
  return (await (await getChannel())?.getPrograms(options)) ?? []
}

/** A view of `yagi:ui` that holds the picture. Without one, the picture fills the screen. */
export function BroadcastVideo(layout: LayoutProps): VNode {
  return h('video', { ...layout, session: MAIN_SESSION })
}

/** Hears each DSM-CC stream event once, when it is due. Returns the function that stops listening. */
export function onStreamEvent(listener: (event: TVStreamEvent) => unknown): () => void {
  return listenForCues(MAIN_SESSION, (cue) => cue.type === 'stream-event' && cue.phase === 'due' && listener(cue))
}

/** Hears each SCTE 35 cue once in each of its phases. Returns the function that stops listening. */
export function onSpliceCue(listener: (cue: TVSpliceCue) => unknown): () => void {
  return listenForCues(MAIN_SESSION, (cue) => cue.type === 'splice' && listener(cue))
}

const filters = new Map<number, { filter: SectionFilter; listener: (section: Uint8Array) => unknown }>()
let lastFilter = 0

coreEvents.on('section', ({ id, data }) => runCallback(() => filters.get(id)?.listener(fromHex(data))))
// A core that has restarted knows no filters. One that the service now on does not allow stays silent.
coreEvents.on('joined', () => {
  for (const [id, { filter }] of filters) core.call('cues.openFilter', { ...filter, id }).catch(() => {})
})

/** Hears whole sections that match. Gives the function that closes the filter. */
export async function filterSections(
  filter: SectionFilter,
  listener: (section: Uint8Array) => unknown,
): Promise<() => void> {
  const id = ++lastFilter
  await core.call('cues.openFilter', { ...filter, id })
  filters.set(id, { filter, listener })
  return () => {
    if (filters.delete(id)) core.call('cues.closeFilter', { id }).catch(() => {})
  }
}

function endsBreak(cue: TVSpliceCue, start: TVSpliceCue): boolean {
  if (cue.pid !== start.pid || cue.command !== start.command) return false
  const isSameEvent = cue.eventId === start.eventId
  if (cue.phase === 'cancelled') return isSameEvent && cue.edge === start.edge
  // Segments nest, so only its own end counts. A splice back to the network may have any id.
  return cue.phase === 'due' && cue.edge === 'end' && (isSameEvent || cue.command === 'splice_insert')
}

/**
 * Shows a clip in place of the broadcast, and settles once that is back. Given the cue that starts a break, it waits
 * for the cue's picture, and follows its length, its cancellation and the cue that ends it.
 */
export async function replaceAdvertisement(
  url: string,
  slot: TVSpliceCue | Omit<Replacement, 'url'> = {},
): Promise<ReplacementOutcome> {
  const stop = 'type' in slot ? onSpliceCue((cue) => endsBreak(cue, slot) && returnToBroadcast()) : undefined
  try {
    return await core.call('cues.replace', { url, pts: slot.pts, durationMs: slot.durationMs || undefined })
  } finally {
    stop?.()
  }
}

/** Ends the app's replacement, or calls it off. */
export async function returnToBroadcast(): Promise<void> {
  await core.call('cues.returnToBroadcast', {})
}
