// Recordings feed Watch Next, under the same rules as any app's content.

import { RECORDINGS_OWNER, type Progress, type Shelf } from '../../protocol/home.ts'
import type { Recording } from '../../protocol/recordings.ts'
import type { Library } from '../library/library.ts'
import type { Port } from '../port.ts'
import { plain } from '../recording/programmes.ts'
import type { Shelves } from './shelves.ts'
import { hasStarted, offer, remove, watch } from './watch-next.ts'

/** Without the broadcaster's id, episodes are known by their title, as they are for booking. */
function seriesOf({ event, channel }: Recording): string | undefined {
  return event?.seriesId ?? (plain(event?.title) ? `${channel.id} ${plain(event?.title)}` : undefined)
}

function contentOf(recording: Recording): Progress['content'] {
  const { id, title, channel, durationMs, event } = recording
  const series = seriesOf(recording)
  return {
    id: String(id),
    title: title || channel.name,
    subtitle: channel.name,
    description: event?.summary,
    durationMs,
    series: series === undefined ? undefined : { id: series },
  }
}

function isWaiting({ state, sizeBytes, isWatched }: Recording): boolean {
  return state === 'stopped' && sizeBytes > 0 && !isWatched
}

function episodeAfter(library: Library, recording: Recording): Recording | undefined {
  const series = seriesOf(recording)
  if (series === undefined) return undefined
  return library.all
    .filter((other) => other.startMs > recording.startMs && isWaiting(other) && seriesOf(other) === series)
    .sort((a, b) => a.startMs - b.startMs)[0]
}

function afterPlaying(shelf: Shelf, library: Library, recording: Recording, nowMs: number): Shelf {
  const { resumeMs: positionMs, durationMs, isWatched } = recording
  const content = contentOf(recording)
  // Playback decides when it is finished, as it knows the padding.
  if (!isWatched || positionMs > 0)
    return watch(shelf, { content, positionMs }, hasStarted(positionMs, durationMs) ? 'started' : 'unstarted', nowMs)
  const next = episodeAfter(library, recording)
  const done = watch(shelf, { content, positionMs, next: next && contentOf(next) }, 'finished', nowMs)
  return next?.resumeMs ? afterPlaying(done, library, next, nowMs) : done
}

function afterRemoval(shelf: Shelf, library: Library, recording: Recording): Shelf {
  const entry = shelf.watchNext.find(({ id }) => id === String(recording.id))
  if (!entry) return shelf
  const rest = remove(shelf, entry.id)
  const next = episodeAfter(library, recording)
  return next ? offer(rest, 'next', contentOf(next), entry.engagedMs) : rest
}

/** Its entry was made while it was still growing. */
function withLength(shelf: Shelf, { id, durationMs }: Recording): Shelf {
  return {
    ...shelf,
    watchNext: shelf.watchNext.map((entry) => (entry.id === String(id) ? { ...entry, durationMs } : entry)),
  }
}

export function followRecordings(port: Port, library: Library, shelves: Shelves, now: () => number): void {
  const known = new Map(library.all.map((recording) => [recording.id, recording]))
  const change = (how: (shelf: Shelf) => Shelf): void =>
    port.detach(shelves.admit(RECORDINGS_OWNER).then(() => shelves.change(RECORDINGS_OWNER, how)))

  // Those that were begun before the TV had a home screen.
  if (!shelves.apps.includes(RECORDINGS_OWNER))
    for (const recording of library.all.filter(({ resumeMs }) => resumeMs > 0))
      change((shelf) => afterPlaying(shelf, library, recording, recording.endMs))

  library.on('changed', ({ recording, change: kind }) => {
    const before = known.get(recording.id)
    known.set(recording.id, recording)
    if (kind === 'removed') {
      known.delete(recording.id)
      change((shelf) => afterRemoval(shelf, library, recording))
    } else if (before && (before.resumeMs !== recording.resumeMs || before.isWatched !== recording.isWatched)) {
      change((shelf) => afterPlaying(shelf, library, recording, now()))
    } else if (before && !isWaiting(before) && isWaiting(recording)) {
      change((shelf) => offer(withLength(shelf, recording), 'new', contentOf(recording), now()))
    }
  })
}
