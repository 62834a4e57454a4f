// `yagi:system`: the TV's own controls, for apps with the `system` permission.

import type { Sound, TrackPreferences } from '../protocol/viewing.ts'
import { core, coreEvents, runCallback } from './connection.ts'
import { tunerOf } from './tv/registry.ts'
import type { TVTuner } from './tv/tuner.ts'

export type { Sound, TrackPreferences, TrackView, Unavailable } from '../protocol/viewing.ts'
export type { TVChannel } from './tv/channel.ts'
export type { TVProgram } from './tv/program.ts'
export type { TVSource } from './tv/source.ts'
export type { TVTuner }

export function getSound(): Promise<Sound> {
  return core.call('sound.get', {})
}

export function setSound(sound: Partial<Sound>): Promise<Sound> {
  return core.call('sound.set', sound)
}

export function getTrackPreferences(): Promise<TrackPreferences> {
  return core.call('trackPreferences.get', {})
}

export function setTrackPreferences(changes: Partial<TrackPreferences>): Promise<TrackPreferences> {
  return core.call('trackPreferences.set', changes)
}

/** Returns the function that stops listening. */
export function onSoundChanged(listener: (sound: Sound) => unknown): () => void {
  return coreEvents.on('sound', (sound) => runCallback(() => listener(sound)))
}

/** The session on the screen, which exists even while it has no channel. */
export async function getMainTuner(): Promise<TVTuner> {
  const [main] = await core.call('sessions.list', {})
  if (!main) throw new DOMException('The TV has no decoder', 'NotFoundError')
  return tunerOf(main)
}
