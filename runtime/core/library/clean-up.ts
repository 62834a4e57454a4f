import type { StoragePolicy } from '../../protocol/library.ts'
import type { Recording } from '../../protocol/recordings.ts'

/** Those that the policy lets go, in the order that they go: the watched before the rest, and the oldest first. */
export function expendable(recordings: Recording[], policy: StoragePolicy['cleanUp']): Recording[] {
  if (policy === 'never') return []
  return recordings
    .filter(({ state, isProtected, sizeBytes }) => state === 'stopped' && !isProtected && sizeBytes > 0)
    .filter(({ isWatched }) => isWatched || policy === 'oldest')
    .sort((a, b) => Number(b.isWatched) - Number(a.isWatched) || a.startMs - b.startMs)
}
