// What each request about a media session does by default.

import type { MediaAnswer, MediaRequest, MediaRequestFields, MEDIA_COMMANDS } from '../../protocol/cast-media.ts'
import type { MediaPlayer } from '../media/player.ts'
import { CastError, invalid } from './errors.ts'
import { bytesOf, LIMITS } from './limits.ts'
import type { Playback } from './playback.ts'
import { fitting } from './queue.ts'
import { idsInLanguage } from './tracks.ts'

type SessionRequest = Exclude<MediaRequest, { type: 'GET_STATUS' | 'LOAD' | 'QUEUE_LOAD' | 'RESUME_SESSION' }>

const MAX_STYLE_BYTES = 1024

/** The supported commands that a request relies on. */
export function commandsOf(request: MediaRequest): (keyof typeof MEDIA_COMMANDS | false)[] {
  switch (request.type) {
    case 'PAUSE':
    case 'SEEK':
    case 'SKIP_AD':
    case 'QUEUE_NEXT':
    case 'QUEUE_PREV':
    case 'QUEUE_SHUFFLE':
      return [request.type]
    case 'SET_PLAYBACK_RATE':
      return ['PLAYBACK_RATE']
    case 'EDIT_TRACKS_INFO':
      return ['EDIT_TRACKS']
    case 'STORE_SESSION':
      return ['STREAM_TRANSFER']
    case 'SET_VOLUME':
      return ['level' in request.volume && 'STREAM_VOLUME', 'muted' in request.volume && 'STREAM_MUTE']
    case 'QUEUE_UPDATE':
      return [
        (request.jump ?? 0) > 0 && 'QUEUE_NEXT',
        (request.jump ?? 0) < 0 && 'QUEUE_PREV',
        request.shuffle === true && 'QUEUE_SHUFFLE',
        request.repeatMode === 'REPEAT_SINGLE' && 'QUEUE_REPEAT_ONE',
        request.repeatMode?.startsWith('REPEAT_ALL') === true && 'QUEUE_REPEAT_ALL',
      ]
    default:
      return []
  }
}

/** Past the last item the queue finishes. Before the first, the first starts again. */
function jump(playback: Playback, steps: number, time?: number): Promise<void> {
  const { queue } = playback
  return playback.goTo(queue.beside(steps) ?? (steps < 0 ? queue.items[0] : undefined), { time })
}

async function move(playback: Playback, itemId: number | undefined, time: number | undefined): Promise<void> {
  const { queue, showing } = playback
  if (itemId !== undefined && itemId !== queue.currentId) await playback.goTo(queue.get(itemId), { time })
  else if (time !== undefined) await showing.seek(Math.max(0, time))
}

function update(playback: Playback, request: MediaRequestFields['QUEUE_UPDATE']): Promise<void> {
  const { queue, showing } = playback
  const { items, currentItemId, currentTime } = request
  if (items) queue.update(items)
  const { metadata, customData } = queue.current.media
  if (items?.some(({ itemId, media }) => media && itemId === queue.currentId))
    showing.describe({ metadata, customData })
  queue.repeatMode = request.repeatMode ?? queue.repeatMode
  if (request.shuffle) queue.shuffle()
  if (request.jump && currentItemId === undefined) return jump(playback, request.jump, currentTime)
  return move(playback, currentItemId, currentTime)
}

async function remove(playback: Playback, request: MediaRequestFields['QUEUE_REMOVE']): Promise<void> {
  const { queue } = playback
  const { itemIds, currentItemId, currentTime } = request
  const before = queue.currentId
  if (currentItemId !== undefined && !itemIds.includes(currentItemId)) queue.currentId = currentItemId
  if (!queue.remove(itemIds)) return playback.stop('INTERRUPTED')
  if (queue.currentId === before) return move(playback, undefined, currentTime)
  return playback.goTo(queue.current, { time: currentTime })
}

export async function carryOut(
  request: SessionRequest,
  playback: Playback,
  player: MediaPlayer,
): Promise<MediaAnswer | void> {
  const { queue, showing } = playback
  // Before anything is changed.
  if ('currentItemId' in request && request.currentItemId !== undefined) queue.get(request.currentItemId)
  switch (request.type) {
    case 'PLAY':
    case 'PAUSE':
      return showing.setPaused(request.type === 'PAUSE')
    case 'STOP':
      return playback.stop('CANCELLED')
    case 'SEEK': {
      const { currentTime, relativeTime, resumeState } = request
      if (currentTime === undefined && relativeTime === undefined)
        throw invalid('SEEK needs currentTime or relativeTime')
      await showing.seek(Math.max(0, currentTime ?? showing.time + (relativeTime ?? 0)))
      const isPaused = resumeState === 'PLAYBACK_PAUSE'
      if (resumeState && showing.phase.kind !== 'over' && isPaused !== player.status.isPaused)
        await showing.setPaused(isPaused)
      return
    }
    case 'SET_PLAYBACK_RATE':
      return playback.setRate(request.playbackRate ?? player.status.rate * (request.relativePlaybackRate ?? 1))
    case 'SET_VOLUME':
      if (request.volume.level !== undefined) await player.setVolume(request.volume.level)
      if (request.volume.muted !== undefined) await player.setMuted(request.volume.muted)
      return
    case 'EDIT_TRACKS_INFO': {
      const { language, textTrackStyle } = request
      if (bytesOf(textTrackStyle) > MAX_STYLE_BYTES) throw invalid(`A textTrackStyle may take ${MAX_STYLE_BYTES} bytes`)
      const trackIds = request.activeTrackIds ?? (language ? idsInLanguage(showing.tracks, language) : undefined)
      if (trackIds) await showing.selectTracks(trackIds)
      if (textTrackStyle) showing.describe({ textTrackStyle })
      return
    }
    case 'SKIP_AD':
      return showing.skipClip()
    case 'USER_ACTION':
      throw new CastError('NOT_SUPPORTED', 'The app takes no user actions')
    case 'QUEUE_INSERT': {
      const { items, currentItemIndex: index } = request
      if (index !== undefined && index >= items.length)
        throw invalid('currentItemIndex must be that of one of the items')
      const added = queue.insert(items, request.insertBefore)
      return move(playback, index === undefined ? request.currentItemId : added[index]?.itemId, request.currentTime)
    }
    case 'QUEUE_REMOVE':
      return remove(playback, request)
    case 'QUEUE_REORDER':
      queue.reorder(request.itemIds, request.insertBefore)
      return move(playback, request.currentItemId, request.currentTime)
    case 'QUEUE_UPDATE':
      return update(playback, request)
    case 'QUEUE_NEXT':
      return jump(playback, 1)
    case 'QUEUE_PREV':
      return jump(playback, -1)
    case 'QUEUE_SHUFFLE':
      return queue.shuffle()
    case 'QUEUE_GET_ITEM_IDS':
      return { type: 'QUEUE_ITEM_IDS', itemIds: queue.items.map(({ itemId }) => itemId) }
    case 'QUEUE_GET_ITEMS': {
      const byId = new Map(queue.items.map((item) => [item.itemId, item]))
      const items = request.itemIds.flatMap((itemId) => byId.get(itemId) ?? [])
      return { type: 'QUEUE_ITEMS', items: fitting(items, LIMITS.answerItemBytes) }
    }
    case 'QUEUE_GET_ITEM_RANGE': {
      const index = queue.items.indexOf(queue.get(request.itemId))
      const items = queue.items.slice(
        Math.max(0, index - (request.prevCount ?? 0)),
        index + 1 + (request.nextCount ?? 0),
      )
      return { type: 'QUEUE_ITEMS', items: fitting(items, LIMITS.answerItemBytes) }
    }
    case 'STORE_SESSION':
      return { type: 'SESSION_STATE', sessionState: { loadRequestData: playback.store() } }
  }
}
