import { defineStrings } from 'yagi:ui'

/** What the screens of the channels page share. */
export const useChannelStrings = defineStrings({
  en: {
    channels: 'Channels',
    found: (count: number) => (count === 1 ? '1 channel found' : `${count} channels found`),
    'dvb-t': 'Aerial (DVB-T)',
    'dvb-c': 'Cable (DVB-C)',
    'dvb-s': 'Satellite (DVB-S)',
    atsc: 'Aerial or cable (ATSC)',
    'isdb-t': 'Aerial (ISDB-T)',
    'isdb-s': 'Satellite (ISDB-S)',
    noTuner: 'No tuner is plugged in',
    dish: (number: number) => `Dish ${number}`,
  },
  de: {
    channels: 'Sender',
    found: (count: number) => `${count} Sender gefunden`,
    'dvb-t': 'Antenne (DVB-T)',
    'dvb-c': 'Kabel (DVB-C)',
    'dvb-s': 'Satellit (DVB-S)',
    atsc: 'Antenne oder Kabel (ATSC)',
    'isdb-t': 'Antenne (ISDB-T)',
    'isdb-s': 'Satellit (ISDB-S)',
    noTuner: 'Kein Tuner angeschlossen',
    dish: (number: number) => `Schüssel ${number}`,
  },
})
