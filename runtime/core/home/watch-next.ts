// The rules of Watch Next, as functions from one app's shelf to the next.

import type { Content, Progress, Shelf, Stage, WatchNextEntry } from '../../protocol/home.ts'

const MAX_ENTRIES = 200
const MAX_REMEMBERED = 500
const STARTED = { afterMs: 2 * 60_000, orPart: 0.03 }
/** The part keeps the credits of something short in proportion. */
const CREDITS = { lastMs: 3 * 60_000, atMostPart: 0.1 }

export function hasStarted(positionMs: number, durationMs: number): boolean {
  return positionMs > 0 && positionMs >= Math.min(STARTED.afterMs, durationMs * STARTED.orPart)
}

export function stageOf({ content: { durationMs }, positionMs, creditsMs }: Progress): Stage {
  const endMs = creditsMs ?? durationMs - Math.min(CREDITS.lastMs, durationMs * CREDITS.atMostPart)
  if (positionMs >= Math.min(endMs, durationMs)) return 'finished'
  return hasStarted(positionMs, durationMs) ? 'started' : 'unstarted'
}

function remember(ids: string[], id: string | undefined): string[] {
  return id === undefined ? ids : [...ids.filter((other) => other !== id), id].slice(-MAX_REMEMBERED)
}

/** A series has one entry, so its episodes compete for it. */
function areRivals(a: Content, b: Content): boolean {
  return a.id === b.id || (a.series !== undefined && a.series.id === b.series?.id)
}

function putFirst(shelf: Shelf, entry: WatchNextEntry): Shelf {
  const others = shelf.watchNext.filter((other) => !areRivals(other, entry))
  return { ...shelf, watchNext: [entry, ...others].slice(0, MAX_ENTRIES) }
}

export function remove(shelf: Shelf, id: string): Shelf {
  return { ...shelf, watchNext: shelf.watchNext.filter((entry) => entry.id !== id) }
}

/** The viewer is done with it, so it leaves the recommendations too. */
export function spend(shelf: Shelf, id: string): Shelf {
  const rows = shelf.rows.map((row) => ({ ...row, cards: row.cards.filter((card) => card.id !== id) }))
  return { ...remove(shelf, id), rows, spent: remember(shelf.spent, id) }
}

/** The viewer has watched it up to there. */
export function watch(shelf: Shelf, { content, positionMs, next }: Progress, stage: Stage, nowMs: number): Shelf {
  const isUnderWay = shelf.watchNext.some(({ id, kind }) => id === content.id && kind === 'continue')
  if (stage === 'unstarted' && !isUnderWay) return shelf
  const following = { ...shelf, followed: remember(shelf.followed, content.series?.id) }
  if (stage !== 'finished') return putFirst(following, { ...content, kind: 'continue', positionMs, engagedMs: nowMs })
  const done = spend(following, content.id)
  if (!next) return done
  // The next episode may have been begun already, and must not lose its place.
  const begun = done.watchNext.find(({ id, kind }) => id === next.id && kind === 'continue')
  return putFirst(done, { kind: 'next', positionMs: 0, ...begun, ...next, engagedMs: nowMs })
}

/** As `watch`, where the viewer has not been: it can correct or end an entry, but neither add nor promote one. */
export function correct(shelf: Shelf, progress: Progress, stage: Stage): Shelf {
  const known = shelf.watchNext.find(({ id }) => id === progress.content.id)
  if (!known) return stage === 'finished' ? spend(shelf, progress.content.id) : shelf
  const changed = watch(shelf, progress, stage, known.engagedMs)
  return { ...changed, watchNext: changed.watchNext.toSorted((a, b) => b.engagedMs - a.engagedMs) }
}

/** Gives the same shelf where the rules keep it out. */
export function offer(shelf: Shelf, kind: 'next' | 'new' | 'watchlist', content: Content, nowMs: number): Shelf {
  const isFollowed = content.series !== undefined && shelf.followed.includes(content.series.id)
  if (kind !== 'watchlist' && (!isFollowed || shelf.spent.includes(content.id))) return shelf
  const rivals = shelf.watchNext.filter((entry) => areRivals(entry, content))
  const [same] = rivals
  if (rivals.length === 1 && same?.id === content.id && same.kind === kind) {
    const entry = { ...content, kind, positionMs: 0, engagedMs: same.engagedMs }
    return { ...shelf, watchNext: shelf.watchNext.map((other) => (other === same ? entry : other)) }
  }
  if (rivals.some((rival) => rival.kind !== 'watchlist')) return shelf
  return putFirst(shelf, { ...content, kind, positionMs: 0, engagedMs: nowMs })
}
