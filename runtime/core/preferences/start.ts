import * as v from 'valibot'
import { LANGUAGES, type Preferences, type PreferencesApi } from '../../protocol/preferences.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'

const DEFAULTS = { language: 'en', largeText: false, highContrast: false, screenReader: false, isSetUp: true } as const

const CHANGES = v.partial(
  v.object({
    language: v.picklist(LANGUAGES),
    country: v.pipe(v.string(), v.trim(), v.toUpperCase(), v.regex(/^[A-Z]{2}$/, 'Expected two letters, such as GB')),
    largeText: v.boolean(),
    highContrast: v.boolean(),
    screenReader: v.boolean(),
    isSetUp: v.boolean(),
  }),
)

/** Returns the function that gives the preferences as they are now. */
export function startPreferences({ port, boot, settings, clients, api }: Basis): () => Preferences {
  const current = (): Preferences => ({ ...DEFAULTS, country: boot.country, ...settings.get('preferences') })

  function apply(): void {
    const { country, language, screenReader } = current()
    // The viewer's country takes the place of the board's, for every subject.
    boot.country = country
    port.tell('apps.setVoice', { language: screenReader ? language : null })
  }

  apply()
  api.serve<PreferencesApi>({
    'preferences.get': { permission: null, schema: NO_PARAMS, run: current },
    'preferences.set': {
      permission: 'system',
      schema: CHANGES,
      run(changes) {
        settings.set('preferences', { ...settings.get('preferences'), ...changes })
        apply()
        clients.broadcast(null, 'preferences', current())
        return current()
      },
    },
  })
  return current
}
