// Each of these changes the track, and gives the notice to show.

import { getMainTuner, setTrackPreferences, type TrackView } from 'yagi:system'
import { strings } from './strings.ts'

/** A language that `languages` does not name is given by its code. */
export function nameOf(track: TrackView, tracks: TrackView[], languages: Record<string, string> = {}): string {
  const name =
    languages[track.language ?? ''] ?? track.language?.toUpperCase() ?? strings().track(tracks.indexOf(track) + 1)
  return track.purpose ? `${name}, ${strings().purposes[track.purpose]}` : name
}

const after = (tracks: TrackView[]): TrackView | undefined =>
  tracks[tracks.findIndex(({ isSelected }) => isSelected) + 1]

export async function chooseSubtitles(stream: TVMediaStream, track: TrackView | null): Promise<string> {
  await Promise.all([stream.selectTextTrack(track), setTrackPreferences({ subtitles: track !== null })])
  return track ? `${strings().subtitles}: ${nameOf(track, stream.getTextTracks())}` : strings().subtitlesOff
}

export async function chooseAudio(stream: TVMediaStream, track: TrackView): Promise<string> {
  await stream.selectAudioTrack(track)
  return `${strings().audio}: ${nameOf(track, stream.getAudioTracks())}`
}

export async function nextSubtitles(): Promise<string> {
  const { stream } = await getMainTuner()
  const tracks = stream?.getTextTracks() ?? []
  return stream && tracks.length ? chooseSubtitles(stream, after(tracks) ?? null) : strings().noSubtitles
}

export async function nextAudio(): Promise<string> {
  const { stream } = await getMainTuner()
  const tracks = stream?.getAudioTracks() ?? []
  const track = after(tracks) ?? tracks[0]
  return stream && track ? chooseAudio(stream, track) : strings().noSound
}
