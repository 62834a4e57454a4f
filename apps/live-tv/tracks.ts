// Each of these steps to the next track, and gives the notice to show.

import { getMainTuner, setTrackPreferences, type TrackView } from 'yagi:system'

function nameOf(track: TrackView, tracks: TrackView[]): string {
  const name = track.language?.toUpperCase() ?? `Track ${tracks.indexOf(track) + 1}`
  return track.purpose ? `${name}, ${track.purpose.replaceAll('-', ' ')}` : name
}

const after = (tracks: TrackView[]): TrackView | undefined =>
  tracks[tracks.findIndex(({ isSelected }) => isSelected) + 1]

export async function nextSubtitles(): Promise<string> {
  const { stream } = await getMainTuner()
  const tracks = stream?.getTextTracks() ?? []
  if (!stream || !tracks.length) return 'No subtitles'
  const track = after(tracks)
  await Promise.all([stream.selectTextTrack(track ?? null), setTrackPreferences({ subtitles: track !== undefined })])
  return `Subtitles: ${track ? nameOf(track, tracks) : 'off'}`
}

export async function nextAudio(): Promise<string> {
  const { stream } = await getMainTuner()
  const tracks = stream?.getAudioTracks() ?? []
  const track = after(tracks) ?? tracks[0]
  if (!stream || !track) return 'No sound'
  await stream.selectAudioTrack(track)
  return `Audio: ${nameOf(track, tracks)}`
}
