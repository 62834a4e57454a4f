import { defineStrings } from '../index.ts'

export const useStrings = defineStrings({
  en: {
    empty: 'Nothing here yet',
    loading: 'Loading…',
    search: 'Search',
    searchHint: 'Type to search',
    noResults: 'Nothing found',
    play: 'Play',
    pause: 'Pause',
    rewind: 'Skip back',
    forward: 'Skip forward',
    position: 'Position',
  },
  de: {
    empty: 'Hier gibt es noch nichts',
    loading: 'Wird geladen …',
    search: 'Suche',
    searchHint: 'Suchbegriff eingeben',
    noResults: 'Nichts gefunden',
    play: 'Wiedergabe',
    pause: 'Pause',
    rewind: 'Zurückspringen',
    forward: 'Vorspringen',
    position: 'Position',
  },
})
