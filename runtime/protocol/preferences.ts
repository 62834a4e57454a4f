// What the viewer has chosen for the whole TV. Every app may read it.

import type { NoParams } from './drivers.ts'

export const LANGUAGES = ['en', 'de'] as const
export type Language = (typeof LANGUAGES)[number]

export interface Preferences {
  /** Of the menus. */
  language: Language
  /** ISO 3166 alpha-2. It chooses the bands to scan, the time zone and the age ratings. */
  country: string
  largeText: boolean
  highContrast: boolean
  screenReader: boolean
  /** While it is false, the TV shows first-time set-up. */
  isSetUp: boolean
}

export interface PreferencesSettings {
  /** Only those that have been chosen. */
  preferences?: Partial<Preferences>
}

export interface PreferencesApi {
  'preferences.get'(params: NoParams): Preferences
  'preferences.set'(params: Partial<Preferences>): Preferences
}

export interface PreferencesEvents {
  preferences: Preferences
}
