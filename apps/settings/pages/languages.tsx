import { getPreferences, getTrackPreferences, setPreferences, setTrackPreferences } from 'yagi:system'
import { defineStrings, type Element } from 'yagi:ui'
import { radioActions, type Action } from 'yagi:ui/screens'
import { useFlow } from '../flow.tsx'
import { LANGUAGES, listedCode } from '../language-names.ts'
import { useLoaded } from '../loaded.ts'
import type { SettingsPage } from '../page.ts'
import { Panel } from '../panel.tsx'

const useStrings = defineStrings({
  en: {
    title: 'Languages',
    about: 'Where a programme lacks your first language, the TV tries the second.',
    menu: 'Menu language',
    audioLanguages: 'Audio language',
    audioLanguagesSecond: 'Second audio language',
    subtitleLanguages: 'Subtitle language',
    subtitleLanguagesSecond: 'Second subtitle language',
    any: 'No preference',
  },
  de: {
    title: 'Sprachen',
    about: 'Fehlt einer Sendung Ihre erste Sprache, versucht der Fernseher die zweite.',
    menu: 'Menüsprache',
    audioLanguages: 'Tonsprache',
    audioLanguagesSecond: 'Zweite Tonsprache',
    subtitleLanguages: 'Untertitelsprache',
    subtitleLanguagesSecond: 'Zweite Untertitelsprache',
    any: 'Keine Vorgabe',
  },
})

const MENU_LANGUAGES = [
  { value: 'en', title: 'English' },
  { value: 'de', title: 'Deutsch' },
] as const

function Content(): Element {
  const strings = useStrings()
  const { attempt } = useFlow()
  const tracks = useLoaded(getTrackPreferences)

  function choice(list: 'audioLanguages' | 'subtitleLanguages', rank: 0 | 1): Action {
    const codes = tracks.value?.[list].map(listedCode) ?? []
    const chosen = codes[rank] ?? ''
    const unlisted = codes.filter((code) => !LANGUAGES.some(({ value }) => value === code))
    const options = [
      { value: '', title: strings.any },
      ...unlisted.map((value) => ({ value, title: value })),
      ...LANGUAGES,
    ]
    const choose = (code: string): unknown =>
      attempt(setTrackPreferences({ [list]: [...new Set(codes.toSpliced(rank, 1, code))].filter(Boolean) }))
    return {
      kind: 'menu',
      id: `${list} ${rank}`,
      title: rank ? strings[`${list}Second`] : strings[list],
      isDisabled: codes.length < rank,
      subActions: radioActions(options, chosen, choose),
    }
  }

  const actions: Action[] = [
    {
      kind: 'menu',
      id: 'menu',
      title: strings.menu,
      subActions: radioActions(MENU_LANGUAGES, getPreferences().language, (language) =>
        attempt(setPreferences({ language })),
      ),
    },
    choice('audioLanguages', 0),
    choice('audioLanguages', 1),
    choice('subtitleLanguages', 0),
    choice('subtitleLanguages', 1),
  ]
  return <Panel icon="language" title={strings.title} about={strings.about} needs={tracks} actions={actions} />
}

export const languages: SettingsPage = { link: 'languages', icon: 'language', useStrings, Content }
