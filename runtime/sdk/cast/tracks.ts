// Cast's numbered tracks, for those that a sender declares and those that the player finds.

import type { CastTrack, MediaInformation } from '../../protocol/cast-media.ts'
import type { MediaTrack } from '../../protocol/media.ts'
import type { SideSubtitles } from '../../protocol/streams.ts'
import type { MediaPlayer } from '../media/player.ts'
import { CastError, invalid } from './errors.ts'

const TYPES = { video: 'VIDEO', audio: 'AUDIO', subtitles: 'TEXT' } as const
const MAX_FOUND_TRACKS = 32

export interface TrackPair {
  cast: CastTrack
  /** Absent if the player has nothing like it. */
  own?: MediaTrack
}

const isSideLoaded = ({ type, trackContentId = '', trackContentType = 'text/vtt' }: CastTrack): boolean =>
  type === 'TEXT' && /^https?:/i.test(trackContentId) && /vtt/i.test(trackContentType)

export const sideSubtitlesOf = ({ tracks = [] }: MediaInformation): SideSubtitles[] =>
  tracks.filter(isSideLoaded).map(({ trackContentId = '', language, name }) => ({
    url: trackContentId,
    language: language?.slice(0, 35),
    label: name?.slice(0, 255),
  }))

const primary = (language?: string): string | undefined => language?.toLowerCase().split('-')[0]

/** A picture or a sound that is the only one of its kind is no choice, and is listed only if it was declared. */
export function pairTracks({ tracks: declared = [] }: MediaInformation, found: MediaTrack[]): TrackPair[] {
  const free = new Set(found)
  const pairs: TrackPair[] = declared.map((cast) => ({ cast }))
  function match(test: (cast: CastTrack, own: MediaTrack) => boolean): void {
    for (const pair of pairs.filter(({ own }) => !own)) {
      pair.own = [...free].find((own) => TYPES[own.kind] === pair.cast.type && test(pair.cast, own))
      if (pair.own) free.delete(pair.own)
    }
  }
  // The player lists the side-loaded files first, in the order given.
  match(isSideLoaded)
  match((cast, own) => cast.language !== undefined && primary(cast.language) === primary(own.language))
  match((cast) => cast.type !== 'TEXT')
  const firstId = Math.max(0, ...declared.map(({ trackId }) => trackId)) + 1
  const others = [...free]
    .filter((own) => own.kind === 'subtitles' || found.some((other) => other !== own && other.kind === own.kind))
    .slice(0, MAX_FOUND_TRACKS)
    .map((own): TrackPair => {
      const name = own.label?.slice(0, 64) ?? (own.height ? `${own.height}p` : undefined)
      return {
        own,
        cast: { trackId: firstId + found.indexOf(own), type: TYPES[own.kind], name, language: own.language },
      }
    })
  return [...pairs, ...others]
}

export const activeIdsOf = (pairs: TrackPair[]): number[] =>
  pairs.filter(({ own }) => own?.isSelected).map(({ cast }) => cast.trackId)

export function idsInLanguage(pairs: TrackPair[], language: string): number[] {
  const pair = pairs.find(({ cast }) => cast.type === 'TEXT' && primary(cast.language) === primary(language))
  if (!pair) throw new CastError('LANGUAGE_NOT_SUPPORTED', `There are no subtitles in ${language}`)
  return [pair.cast.trackId]
}

/** Subtitles are off unless one of the ids is theirs. The picture and the sound change only if one is. */
export async function activate(player: MediaPlayer, pairs: TrackPair[], trackIds: number[]): Promise<void> {
  const chosen = trackIds.map((trackId) => {
    const pair = pairs.find(({ cast }) => cast.trackId === trackId)
    if (!pair) throw invalid(`The media has no track ${trackId}`)
    if (!pair.own) throw new CastError('NOT_SUPPORTED', `Track ${trackId} is not in the stream, nor a WebVTT file`)
    return pair.own
  })
  if (new Set(chosen.map(({ kind }) => kind)).size < chosen.length)
    throw invalid('Only one track of each type can be active')
  const hasSubtitles = pairs.some(({ own }) => own?.kind === 'subtitles' && own.isSelected)
  if (hasSubtitles && !chosen.some(({ kind }) => kind === 'subtitles')) await player.selectTrack('subtitles', null)
  for (const { kind, id, isSelected } of chosen) if (!isSelected) await player.selectTrack(kind, id)
}
