// One object for each source, channel and session, so that they keep their identity.

import { SOURCES, type ChannelView, type ChannelSource } from '../../protocol/channels.ts'
import type { Recording } from '../../protocol/recordings.ts'
import type { SessionView } from '../../protocol/viewing.ts'
import { callNow, core, coreEvents } from '../connection.ts'
import { intern, setAttributes } from './attributes.ts'
import { TVChannel } from './channel.ts'
import { unlessForbidden } from './mirror.ts'
import { isOver, SessionLink, takeAlert, takePlayback, takePrograms, takeSession } from './session-link.ts'
import { TVSource } from './source.ts'
import { TVTuner } from './tuner.ts'

/** So that no list is too long for one message. */
const PAGE = 1000

const sources = new Map<ChannelSource, TVSource>()
/** A channel belongs to its source, so each physical tuner's source has objects of its own. */
const channels = new Map<string, TVChannel[]>()
const sessions = new Map<number, TVTuner>()

export function sourceOf(type: ChannelSource): TVSource {
  return intern(sources, type, () => new TVSource(type))
}

function twinsOf(channel: string): TVChannel[] {
  return channels.get(channel) ?? []
}

export function channelOn(source: TVSource, view: ChannelView): TVChannel {
  const twins = twinsOf(view.id)
  const channel = twins.find((twin) => twin.source === source) ?? new TVChannel(source)
  if (!twins.includes(channel)) channels.set(view.id, twins.concat(channel))
  for (const twin of twinsOf(view.id)) TVChannel.update(twin, view)
  return channel
}

export function channelOf(view: ChannelView): TVChannel {
  return channelOn(sourceOf(view.source), view)
}

export async function listChannels(
  source: ChannelSource | undefined,
  take: (view: ChannelView) => TVChannel,
): Promise<TVChannel[]> {
  const listed: TVChannel[] = []
  for (let from = 0; listed.length === from; from += PAGE)
    listed.push(...(await core.call('channels.list', { source, from, count: PAGE })).map(take))
  return listed
}

/** Blocks to ask the core, unless the app has met the channel. */
export function findChannel(id: string): TVChannel | undefined {
  const known = twinsOf(id).find(({ source }) => !source.tuner)
  if (known) return known
  const view = unlessForbidden(() => callNow('guide.channel', { channel: id }))
  return view ? channelOf(view) : undefined
}

/** Of a channel that is gone, only the id, name and number are known. */
export function formerChannel(remains: Recording['channel']): TVChannel {
  const { id, name, number } = remains
  const [type] = [...sources.keys(), ...Object.keys(SOURCES)]
  return setAttributes(new TVChannel(sourceOf(type as ChannelSource)), { id, name, number })
}

export function tunerOf(view: SessionView): TVTuner {
  const tuner = intern(sessions, view.id, () => new TVTuner(String(view.id), new SessionLink(), sourceOf))
  TVTuner.linkOf(tuner).take(view)
  return tuner
}

/** A stopped session that is tuned again stands for the one that it then gets. A physical tuner stands for none. */
export function adoptSession(tuner: TVTuner): void {
  const { session } = TVTuner.linkOf(tuner)
  if (session !== undefined && tuner.constructor === TVTuner) sessions.set(session, tuner)
}

export function followCore(): void {
  coreEvents.on('session', (view) => {
    if (isOver(view)) sessions.delete(view.id)
    takeSession(view)
  })
  coreEvents.on('nowNext', ({ channel, now, next }) => {
    for (const twin of twinsOf(channel.id)) TVChannel.takeNowNext(twin, { now, next })
    takePrograms(channel.id, { now, next })
  })
  coreEvents.on('channelAccess', (view) => {
    for (const twin of twinsOf(view.id)) TVChannel.update(twin, view)
  })
  coreEvents.on('channelLock', ({ channel, isLocked }) => TVChannel.takeLock(twinsOf(channel), isLocked))
  coreEvents.on('playback', takePlayback)
  coreEvents.on('alert', takeAlert)
  // A core that has restarted goes on to tell of any alert that it has.
  coreEvents.on('joined', () => takeAlert(null))
}
