import { getPreferences, getTrackPreferences, setPreferences, setTrackPreferences } from 'yagi:system'
import { defineStrings, type Element } from 'yagi:ui'
import type { Action } from 'yagi:ui/screens'
import { useFlow } from '../flow.tsx'
import { useLoaded } from '../loaded.ts'
import type { SettingsPage } from '../page.ts'
import { Panel } from '../panel.tsx'

const useStrings = defineStrings({
  en: {
    title: 'Accessibility',
    about: 'Make menus and programmes easier to see, hear and follow.',
    largeText: 'Large text',
    largeTextHint: 'Bigger letters in menus and apps',
    highContrast: 'High contrast',
    highContrastHint: 'Bright text on black',
    screenReader: 'Screen reader',
    screenReaderHint: 'Speaks whatever has the focus',
    subtitles: 'Subtitles',
    subtitlesHint: 'Whenever a programme has them',
    audioDescription: 'Audio description',
    audioDescriptionHint: 'A voice tells what is happening',
  },
  de: {
    title: 'Bedienhilfen',
    about: 'Menüs und Sendungen leichter sehen, hören und verfolgen.',
    largeText: 'Große Schrift',
    largeTextHint: 'Größerer Text in Menüs und Apps',
    highContrast: 'Hoher Kontrast',
    highContrastHint: 'Heller Text auf Schwarz',
    screenReader: 'Sprachausgabe',
    screenReaderHint: 'Liest vor, was ausgewählt ist',
    subtitles: 'Untertitel',
    subtitlesHint: 'Wann immer eine Sendung sie hat',
    audioDescription: 'Audiodeskription',
    audioDescriptionHint: 'Eine Stimme beschreibt das Bild',
  },
})

function Content(): Element {
  const strings = useStrings()
  const { attempt } = useFlow()
  const loaded = useLoaded(async () => ({ ...getPreferences(), ...(await getTrackPreferences()) }))
  const toggle = (
    name: 'largeText' | 'highContrast' | 'screenReader' | 'subtitles' | 'audioDescription',
    save: (changes: Record<string, boolean>) => Promise<unknown>,
  ): Action => ({
    kind: 'checkbox',
    id: name,
    title: strings[name],
    description: strings[`${name}Hint`],
    isChecked: loaded.value?.[name] ?? false,
    onChange: (isOn) => attempt(save({ [name]: isOn })),
  })
  const actions = [
    toggle('largeText', setPreferences),
    toggle('highContrast', setPreferences),
    toggle('screenReader', setPreferences),
    toggle('subtitles', setTrackPreferences),
    toggle('audioDescription', setTrackPreferences),
  ]
  return <Panel icon="accessibility" title={strings.title} about={strings.about} needs={loaded} actions={actions} />
}

export const accessibility: SettingsPage = { link: 'accessibility', icon: 'accessibility', useStrings, Content }
