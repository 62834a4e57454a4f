// One list of a clip's tracks: those that the host chooses among, and those within its transport stream.

import type { MediaTrack } from '../../protocol/media.ts'
import type { StreamTrack } from '../../protocol/streams.ts'
import type { TrackView } from '../../protocol/viewing.ts'

const IN_BAND = 'in-band:'

/** Where the host offers renditions, the transport stream's picture or sound is only the chosen one over again. */
export function mergeTracks(offered: StreamTrack[], inBand: TrackView[]): MediaTrack[] {
  const others = inBand
    .filter(({ kind }) => kind === 'subtitle' || !offered.some((track) => track.kind === kind))
    .map(({ id, kind, ...track }): MediaTrack => ({
      id: IN_BAND + id,
      kind: kind === 'subtitle' ? 'subtitles' : kind,
      ...track,
    }))
  return [...offered, ...others]
}

/** The session's id for it, if it is within the transport stream. */
export function inBandIdOf(id: string | null): string | undefined {
  return id?.startsWith(IN_BAND) ? id.slice(IN_BAND.length) : undefined
}
