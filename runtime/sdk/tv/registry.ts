// One object for each source, channel and session, so that they keep their identity.

import type { SessionView } from '../../protocol/viewing.ts'
import type { SourceType, ChannelView } from '../../protocol/channels.ts'
import { coreEvents } from '../connection.ts'
import { TVChannel } from './channel.ts'
import { TVSource } from './source.ts'
import { TVTuner } from './tuner.ts'

const sources = new Map<SourceType, TVSource>()
const channels = new Map<string, TVChannel>()
const tuners = new Map<number, TVTuner>()

function intern<Key, Value>(objects: Map<Key, Value>, key: Key, create: () => Value): Value {
  const object = objects.get(key) ?? create()
  objects.set(key, object)
  return object
}

export function sourceOf(type: SourceType): TVSource {
  return intern(sources, type, () => new TVSource(type))
}

export function channelOf(view: ChannelView): TVChannel {
  const channel = intern(channels, view.id, () => new TVChannel(view))
  TVChannel.update(channel, view)
  return channel
}

export function tunerOf(view: SessionView): TVTuner {
  const tuner = intern(tuners, view.id, () => new TVTuner(view.id))
  TVTuner.update(tuner, view)
  return tuner
}

export function followCore(): void {
  coreEvents.on('session', tunerOf)
  coreEvents.on('scan', (event) => TVSource.takeScanEvent(sourceOf(event.source), event))
  coreEvents.on('nowNext', ({ channel: view, now, next }) => {
    const channel = channels.get(view.id)
    if (!channel) return
    const programs = TVChannel.takeNowNext(channel, { now, next })
    for (const tuner of tuners.values()) if (tuner.currentChannel === channel) TVTuner.announcePrograms(tuner, programs)
  })
}
