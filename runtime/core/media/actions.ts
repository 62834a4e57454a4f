// What the remote control's transport keys do to a player.

import type { KeyEvent } from '../../protocol/apps.ts'
import type { MediaAction, MediaStatus } from '../../protocol/media.ts'
import { fasterThan } from './clip.ts'
import type { MediaPlayer } from './player.ts'

const ACTIONS = new Map<string, MediaAction>([
  ['MediaPlay', 'play'],
  ['MediaPause', 'pause'],
  ['MediaStop', 'stop'],
  ['MediaRewind', 'rewind'],
  ['MediaFastForward', 'fastForward'],
])

export function actionOf({ key }: KeyEvent, { isPaused, rate }: MediaStatus): MediaAction | undefined {
  if (key === 'MediaPlayPause') return isPaused || rate !== 1 ? 'play' : 'pause'
  return ACTIONS.get(key)
}

export function carryOut(player: MediaPlayer, action: MediaAction): void {
  const { rate, seekable, state } = player.status
  if (action === 'play') player.play()
  else if (action === 'pause') player.pause()
  else if (action === 'stop') player.stop()
  else if (seekable && action === 'rewind') player.play(fasterThan(rate, -1))
  else if (seekable && state !== 'ended') player.play(fasterThan(rate, 1))
}
