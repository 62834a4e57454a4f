import { defineStrings } from 'yagi:ui'

/** What several pages say. Each page keeps the rest in a catalogue of its own. */
export const useSharedStrings = defineStrings({
  en: {
    settings: 'Settings',
    back: 'Back',
    cancel: 'Cancel',
    failed: 'That did not work',
    notLoaded: 'This page could not be loaded',
    retry: 'Try again',
    noChannels: 'No channels',
    noChannelsHint: 'Scan for channels first.',
    partOfList: 'Part of the list',
    enterPin: 'Enter your PIN',
    tooManyPins: 'Too many wrong PINs. Try again later.',
  },
  de: {
    settings: 'Einstellungen',
    back: 'Zurück',
    cancel: 'Abbrechen',
    failed: 'Das hat nicht geklappt',
    notLoaded: 'Diese Seite konnte nicht geladen werden',
    retry: 'Erneut versuchen',
    noChannels: 'Keine Sender',
    noChannelsHint: 'Starten Sie zuerst einen Suchlauf.',
    partOfList: 'Teil der Liste',
    enterPin: 'PIN eingeben',
    tooManyPins: 'Zu viele falsche PINs. Bitte später erneut versuchen.',
  },
})
