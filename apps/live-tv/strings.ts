import { getPreferences } from 'yagi:system'
import { DE } from './strings-de.ts'
import { EN } from './strings-en.ts'

/** In the viewer's language. It is no hook, as much of what live TV says is worded outside its components. */
export function strings(): typeof EN {
  return { en: EN, de: DE }[getPreferences().language]
}

/** Puts hints or details in one line. */
export function dotted(...parts: (string | false | null)[]): string {
  return parts.filter(Boolean).join('   ·   ')
}
