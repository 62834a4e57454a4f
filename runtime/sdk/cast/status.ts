// The steps by which a status is built: the base, from the player; then the modifier and the queue.

import { MEDIA_COMMANDS, type CastMediaStatus, type MediaInformation } from '../../protocol/cast-media.ts'
import type { MediaStatus } from '../../protocol/media.ts'
import { LIMITS } from './limits.ts'
import type { Playback } from './playback.ts'

/** What an app lays over the base status. Each load clears it, but for `commands`. */
export interface StatusModifier {
  media?: Partial<MediaInformation>
  /** One that is false is refused, and not offered. */
  commands?: Partial<Record<keyof typeof MEDIA_COMMANDS, boolean>>
  customData?: unknown
}

const { PAUSE, SEEK, STREAM_VOLUME, STREAM_MUTE, EDIT_TRACKS, PLAYBACK_RATE, STREAM_TRANSFER, SKIP_AD } = MEDIA_COMMANDS
const { QUEUE_NEXT, QUEUE_PREV, QUEUE_SHUFFLE, QUEUE_REPEAT_ALL, QUEUE_REPEAT_ONE } = MEDIA_COMMANDS

function stateOf({ idleReason, showing }: Playback, player: MediaStatus): CastMediaStatus['playerState'] {
  if (idleReason) return 'IDLE'
  if (showing.isOpening) return 'BUFFERING'
  if (showing.phase.kind === 'photo') return showing.phase.timer.isRunning ? 'PLAYING' : 'PAUSED'
  return player.state === 'playing' ? 'PLAYING' : player.state === 'paused' ? 'PAUSED' : 'BUFFERING'
}

export function baseStatusOf(playback: Playback, player: MediaStatus): CastMediaStatus {
  const { showing } = playback
  const { media, content, tracks, breakStatus } = showing
  const isContent = showing.phase.kind === 'content' && !breakStatus
  const window = content?.isLive ? content.seekable : null
  return {
    mediaSessionId: playback.id,
    playerState: stateOf(playback, player),
    idleReason: playback.idleReason,
    currentTime: showing.time,
    playbackRate: (isContent && player.rate) || 1,
    supportedMediaCommands:
      (PAUSE | STREAM_VOLUME | STREAM_MUTE | EDIT_TRACKS | STREAM_TRANSFER) +
      (isContent && player.seekable ? SEEK | PLAYBACK_RATE : 0) +
      ((breakStatus?.whenSkippable ?? -1) >= 0 ? SKIP_AD : 0),
    volume: { level: player.volume, muted: player.isMuted },
    media: {
      ...media,
      contentId: media.contentId ?? media.contentUrl,
      streamType: content?.isLive ? 'LIVE' : (media.streamType ?? 'BUFFERED'),
      duration: content?.durationMs ? content.durationMs / 1000 : content?.isLive ? null : media.duration,
      tracks: tracks.length ? tracks.map(({ cast }) => cast) : undefined,
    },
    activeTrackIds: showing.activeTrackIds,
    liveSeekableRange: window
      ? { start: window.fromMs / 1000, end: window.toMs / 1000, isMovingWindow: true, isLiveDone: false }
      : undefined,
    breakStatus,
  }
}

function preloadedItemOf({ queue, showing }: Playback): number | undefined {
  const next = queue.following
  const isDue =
    next?.preloadTime && showing.phase.kind === 'content' && showing.endTime - showing.time <= next.preloadTime
  return isDue ? next.itemId : undefined
}

export function withOverrides(base: CastMediaStatus, modifier: StatusModifier, playback: Playback): CastMediaStatus {
  const { queue, showing } = playback
  let commands = base.supportedMediaCommands | QUEUE_SHUFFLE | QUEUE_REPEAT_ALL | QUEUE_REPEAT_ONE
  if (queue.beside(1)) commands |= QUEUE_NEXT
  if (queue.beside(-1)) commands |= QUEUE_PREV
  for (const [name, isOn] of Object.entries(modifier.commands ?? {})) {
    const bit = MEDIA_COMMANDS[name as keyof typeof MEDIA_COMMANDS]
    commands = isOn ? commands | bit : commands & ~bit
  }
  return {
    ...base,
    media: { ...base.media, ...modifier.media },
    customData: modifier.customData,
    supportedMediaCommands: commands,
    items: playback.idleReason ? undefined : queue.window(LIMITS.statusItemBytes),
    queueData: queue.name === undefined ? undefined : { name: queue.name },
    currentItemId: queue.currentId,
    loadingItemId: showing.phase.kind === 'opening' ? queue.currentId : undefined,
    preloadedItemId: preloadedItemOf(playback),
    repeatMode: queue.repeatMode,
  }
}

/** What senders must be told of when it changes. They work out the position by themselves. */
export function gistOf(playback: Playback, player: MediaStatus): string {
  const { state, rate, volume, isMuted, durationMs, tracks, seekable } = player
  const clip = playback.showing.breakStatus?.breakClipId
  return JSON.stringify([state, rate, volume, isMuted, durationMs, tracks, !seekable, clip, preloadedItemOf(playback)])
}

const MAX_STEP_MS = 1500

/** Whether the position has moved other than by playing. */
export function hasJumped(before: MediaStatus, now: MediaStatus): boolean {
  const stepMs = now.positionMs - before.positionMs
  return stepMs < 0 || stepMs > (now.isPaused ? 0 : MAX_STEP_MS)
}
