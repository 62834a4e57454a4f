import type { CastMediaStatus, MediaRequest } from 'yagi:cast'
import { Label, type Element } from 'yagi:ui'
import { PlaybackControls, type ScreenAction } from 'yagi:ui/screens'
import { ask, type Playing } from './casting.ts'
import type { Description } from './describe.ts'
import { useStrings } from './strings.ts'

interface ControlsProps extends Playing {
  description: Description
  /** Then they never hide, and the title is elsewhere. */
  isMusic: boolean
  onMove: () => void
}

/** Each press goes on to the next subtitles, and after the last to none. */
function subtitlesOf({ media, activeTrackIds }: CastMediaStatus): { isOn: boolean; next: number[] } | undefined {
  const ids = (media.tracks ?? []).filter(({ type }) => type === 'TEXT').map(({ trackId }) => trackId)
  if (!ids.length) return undefined
  const at = ids.findIndex((id) => activeTrackIds.includes(id))
  return { isOn: at >= 0, next: [...activeTrackIds.filter((id) => !ids.includes(id)), ...ids.slice(at + 1, at + 2)] }
}

export function Controls({ receiver, status, description, isMusic, onMove }: ControlsProps): Element {
  const strings = useStrings()
  const { player } = receiver
  const { breakStatus, playbackRate, playerState, media } = status
  const send = (request: MediaRequest) => () => ask(receiver, request)
  const playback = {
    isPlaying: playerState !== 'PAUSED',
    onPlayingChange: (isPlaying: boolean) => ask(receiver, { type: isPlaying ? 'PLAY' : 'PAUSE' }),
  }

  if (breakStatus) {
    const { breakClipId, currentBreakClipTime, whenSkippable = Infinity } = breakStatus
    const clip = media.breakClips?.find(({ id }) => id === breakClipId)
    const wait = Math.ceil(whenSkippable - currentBreakClipTime)
    const label = wait > 0 ? strings.skipIn(wait) : strings.skip
    const skip: ScreenAction = { id: 'skip', label, icon: 'next', onSelect: send({ type: 'SKIP_AD' }) }
    return (
      <PlaybackControls
        {...playback}
        title={strings.advertisement}
        subtitle={clip?.title}
        positionMs={currentBreakClipTime * 1000}
        durationMs={clip?.duration ? clip.duration * 1000 : (player.durationMs ?? 0)}
        hideAfterMs={0}
        actions={wait < Infinity ? [skip] : []}
      />
    )
  }

  const { isLive } = player.status
  const isQueued = receiver.media.items.length > 1
  const step = (id: 'previous' | 'next', type: 'QUEUE_PREV' | 'QUEUE_NEXT'): ScreenAction[] =>
    isQueued ? [{ id, label: strings[id], icon: id, onSelect: send({ type }) }] : []
  const subtitles = subtitlesOf(status)
  const actions: ScreenAction[] = []
  if (subtitles) {
    const onSelect = send({ type: 'EDIT_TRACKS_INFO', activeTrackIds: subtitles.next })
    actions.push({ label: strings.subtitles, icon: 'subtitles', selected: subtitles.isOn, onSelect })
  }
  actions.push({ label: strings.move, icon: 'tv', onSelect: onMove })
  // As a step, since the position on screen may be a key press behind.
  const seek = (positionMs: number): void =>
    ask(receiver, { type: 'SEEK', relativeTime: positionMs / 1000 - status.currentTime })
  const isWinding = playbackRate !== 1 && playerState === 'PLAYING'
  return (
    <PlaybackControls
      {...playback}
      title={description.title}
      subtitle={isWinding ? strings.winding(playbackRate) : description.subtitle}
      positionMs={status.currentTime * 1000}
      durationMs={(media.duration ?? 0) * 1000}
      onSeek={isLive ? undefined : seek}
      hideAfterMs={isMusic || isWinding ? 0 : undefined}
      renderTitle={isMusic ? () => null : undefined}
      renderTimeline={(usual) => (isLive ? <Label tone="accent">{strings.live}</Label> : usual)}
      transport={(usual) => [...step('previous', 'QUEUE_PREV'), ...usual, ...step('next', 'QUEUE_NEXT')]}
      actions={actions}
    />
  )
}
