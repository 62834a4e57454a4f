// `yagi:system`: the TV's own controls, for apps with the `system` permission.

import type { ModuleDialogue } from '../protocol/ci.ts'
import type { ParentalView, RatingLimits } from '../protocol/parental.ts'
import type { PowerView } from '../protocol/power.ts'
import type { Sound, TrackPreferences } from '../protocol/viewing.ts'
import { core, coreEvents, runCallback } from './connection.ts'
import type { TVCICard } from './tv/card.ts'
import type { TVChannel } from './tv/channel.ts'
import { tunerOf } from './tv/registry.ts'
import { TVTuner } from './tv/tuner.ts'

export * from './cast-settings.ts'
export type { Language, Preferences } from '../protocol/preferences.ts'
export { getPreferences, onPreferencesChanged, setPreferences } from './preferences.ts'
export type { Sound, TrackPreferences, TrackView, Unavailable } from '../protocol/viewing.ts'
export type { TVProgram } from './tv/program.ts'
export type { TVSource } from './tv/source.ts'
export type { ModuleDialogue, RatingLimits, TVChannel, TVCICard, TVTuner }

export type PowerState = PowerView['state']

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

/** A further session, for a second picture. Rejects with `QuotaExceededError` if no tuner or decoder is free. */
export async function openTuner(channel: TVChannel): Promise<TVTuner> {
  const view = await core.call('sessions.open', { channel: channel.id })
  const tuner = tunerOf(view)
  TVTuner.linkOf(tuner).takeTuned(view)
  return tuner
}

export function getParentalSettings(): Promise<ParentalView> {
  return core.call('parental.get', {})
}

/** Replaces the limits. They hold while parental control is on. */
export async function setRatingLimits(pin: string, limits: RatingLimits): Promise<void> {
  await core.call('parental.setLimits', { pin, limits })
}

/** Shows what parental control has blocked, until the channel changes or the rating rises. */
export async function unblock(pin: string, tuner: TVTuner): Promise<void> {
  const { session } = TVTuner.linkOf(tuner)
  if (session === undefined) throw new DOMException('The tuner is stopped', 'InvalidStateError')
  await core.call('parental.unblock', { pin, session })
}

/** The menu then comes to `onModuleDialogue`. */
export async function openModuleMenu({ slot }: Pick<TVCICard, 'slot'>): Promise<void> {
  await core.call('ci.openMenu', { slot })
}

/** Answers a menu with the index of an item, or an enquiry with its text. Null goes back from any dialogue. */
export async function answerModule(
  { slot }: Pick<ModuleDialogue, 'slot'>,
  answer: number | string | null,
): Promise<void> {
  const choice = typeof answer === 'number' ? { item: answer + 1 } : { text: answer ?? undefined }
  await core.call('ci.answer', { slot, ...choice })
}

/** A module may also open a dialogue unasked. Returns the function that stops listening. */
export function onModuleDialogue(listener: (dialogue: ModuleDialogue) => unknown): () => void {
  return coreEvents.on('moduleDialogue', (dialogue) => runCallback(() => listener(dialogue)))
}

export function getAlertLocation(): Promise<string | null> {
  return core.call('alerts.getLocation', {})
}

/** A FIPS county code or an ISDB area code. With null, the alerts for every place are shown. */
export async function setAlertLocation(location: string | null): Promise<void> {
  await core.call('alerts.setLocation', { location })
}

export async function getPowerState(): Promise<PowerState> {
  return (await core.call('power.get', {})).state
}

/** In standby the screen is dark and silent, and recordings go on. */
export async function setPowerState(state: PowerState): Promise<void> {
  await core.call('power.set', { state })
}

/** Returns the function that stops listening. */
export function onPowerChanged(listener: (state: PowerState) => unknown): () => void {
  return coreEvents.on('power', ({ state }) => runCallback(() => listener(state)))
}
