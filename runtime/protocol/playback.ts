// Playing a tape: a recording, or the time-shift buffer of a viewing session.

import type { Programme } from './multiplex.ts'
import type { Extent, Tape } from './tapes.ts'

/** Any other speed is taken as the nearest of these. */
export const SPEEDS = [-64, -32, -16, -8, -4, -2, 0, 1, 2, 4, 8, 16, 32, 64]

/** Times are from the start of a recording, and by the TV's clock in time-shift. */
export interface PlaybackView {
  session: number
  /** Absent in time-shift. */
  recording?: number
  /** It is `live` until the viewer pauses or goes back, and again on catching up. */
  status: 'unavailable' | 'live' | 'shifted' | 'recording'
  startMs: number
  endMs: number
  positionMs: number
  speed: number
  speeds: number[]
  /** Of the time-shift buffer. */
  capacityBytes: number
  usedBytes: number
}

export interface PlaybackApi {
  /** From `positionMs`, or else from where it was left. With `outlastsApp`, a system app leaves it playing in live TV. */
  'playback.play'(params: {
    recording: number
    session?: number
    positionMs?: number
    outlastsApp?: boolean
  }): PlaybackView
  'playback.get'(params: { session: number }): PlaybackView
  /** 'start' and 'end' stand for the infinite speeds, which JSON cannot carry. */
  'playback.setSpeed'(params: { session: number; speed: number | 'start' | 'end' }): PlaybackView
  'playback.seek'(params: { session: number; positionMs: number }): PlaybackView
  'playback.pause'(params: { session: number }): PlaybackView
  /** At the speed from before the pause. */
  'playback.resume'(params: { session: number }): PlaybackView
}

export interface PlaybackEvents {
  /** At each change, and about once a second while it moves. `edge` is sent once, when it runs into one. */
  playback: PlaybackView & { edge?: 'start' | 'end' }
}

export interface PlayerServices {
  /** Readies a player, which routes name in place of a tuner. It sends nothing until it is moved. */
  'player.open'(params: { player: number; tape: Tape }): { extent: Extent; programme: Programme }
  /** Goes to the key frame at or before `positionMs`, if given. At speed 0 it shows that frame. */
  'player.move'(params: { player: number; decoder: number; speed: number; positionMs?: number }): null
  'player.close'(params: { player: number }): null
}

export interface PlayerHostEvents {
  /** At an edge the player holds still until it is moved. `programme` is given when the tape's PMT changes. */
  'player.moved': {
    player: number
    positionMs: number
    extent: Extent
    edge?: 'start' | 'end'
    programme?: Programme
    hasFailed?: boolean
  }
}
