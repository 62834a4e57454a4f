// The tracks of a programme as a viewer sees them, and which of them play.

import type { SubtitleSource } from '../../protocol/subtitles.ts'
import type { Track } from '../../protocol/tables.ts'
import type { TrackPreferences, TrackView } from '../../protocol/viewing.ts'
import { isSameLanguage } from './languages.ts'

export type Offer = Omit<TrackView, 'isSelected'> & SubtitleSource

export function offersOf(tracks: Track[]): Offer[] {
  return tracks.flatMap(({ pid, kind, codec, language, purpose, subtitles = [] }): Offer[] => {
    if (!codec) return []
    const own: Offer[] =
      kind === 'video' || kind === 'audio' ? [{ id: `${pid}`, pid, kind, codec, language, purpose }] : []
    const texts = subtitles.map((service): Offer => ({
      id: `${pid}.${service.format}.${service.page}`,
      kind: 'subtitle',
      language: service.language,
      purpose: service.hardOfHearing ? 'hard-of-hearing' : undefined,
      pid,
      codec,
      service,
    }))
    return [...own, ...texts]
  })
}

/** Language counts before purpose. Among equals, the one that is playing stays. */
export function preferred(
  offers: Offer[],
  kind: Offer['kind'],
  preferences: TrackPreferences,
  playingPid?: number,
): Offer | undefined {
  if (kind === 'subtitle' && !preferences.subtitles) return undefined
  const languages = kind === 'subtitle' ? preferences.subtitleLanguages : preferences.audioLanguages
  const purpose = kind === 'audio' && preferences.audioDescription ? 'audio-description' : undefined
  const rank = (offer: Offer): number => {
    const place = languages.findIndex((language) => isSameLanguage(language, offer.language ?? ''))
    return (
      (place < 0 ? languages.length : place) * 4 +
      (offer.purpose === purpose ? 0 : 2) +
      (offer.pid === playingPid ? 0 : 1)
    )
  }
  return offers.filter((offer) => offer.kind === kind).sort((a, b) => rank(a) - rank(b))[0]
}
