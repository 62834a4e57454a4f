import { Emitter } from '../../protocol/calls.ts'
import type { TrackPreferences } from '../../protocol/viewing.ts'
import type { SettingsStore } from '../settings.ts'

const FACTORY: TrackPreferences = {
  audioLanguages: [],
  subtitleLanguages: [],
  subtitles: false,
  audioDescription: false,
}

/** Which tracks the viewer wants, on every channel. */
export class Preferences extends Emitter<{ changed: Partial<TrackPreferences> }> {
  constructor(private readonly settings: SettingsStore) {
    super()
  }

  get tracks(): TrackPreferences {
    return { ...FACTORY, ...this.settings.get('trackPreferences') }
  }

  set(changes: Partial<TrackPreferences>): TrackPreferences {
    this.settings.set('trackPreferences', { ...this.tracks, ...changes })
    this.emit('changed', changes)
    return this.tracks
  }
}
