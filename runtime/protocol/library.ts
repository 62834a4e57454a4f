// Where recordings are kept: their entries, the disks, and the room on them.

import type { NoParams } from './drivers.ts'
import type { Recording, SeriesRule } from './recordings.ts'

export interface Disk {
  id: string
  name: string
  isRemovable: boolean
  isPresent: boolean
  totalBytes: number
  freeBytes: number
}

export interface StoragePolicy {
  /** Never filled by recordings or time-shift. */
  reserveBytes: number
  /** What may be deleted to make room. A protected recording never is. */
  cleanUp: 'never' | 'watched' | 'oldest'
  /** For new recordings, while it is present. */
  disk: string
}

export interface StorageView extends StoragePolicy {
  disks: Disk[]
  totalBytes: number
  /** Less the reserve. */
  availableBytes: number
}

export interface LibraryApi {
  'storage.get'(params: NoParams): StorageView
  'storage.set'(params: Partial<StoragePolicy>): StorageView
}

export interface LibraryEvents {
  storage: StorageView
}

/** The disk that holds the data folder. */
export const INTERNAL_DISK = 'internal'

export type Measure = Pick<Recording, 'id' | 'sizeBytes' | 'durationMs'>

export interface StoredLibrary {
  recordings: Recording[]
  series: SeriesRule[]
  /** The highest that an entry or a rule has ever had. */
  lastId: number
  disks: Disk[]
  /** The board's, which holds until the viewer sets another. */
  reserveBytes: number
  /** Of each time-shift buffer. */
  bufferBytes: number
}

export interface LibraryServices {
  /** With each tape's true size and length, after a crash too. One that is slow to measure is left to the review. */
  'library.load'(params: NoParams): StoredLibrary
  /** Compares a disk with the entries: gives those whose tapes differ, and the recordings that have no entry. */
  'library.review'(params: { disk: string }): { measures: Measure[]; strays: { name: string; recording: Recording }[] }
  /** An entry gets its files when it first has a disk: new ones, or those of the stray with that `name`. */
  'library.save'(params: { recording: Recording; name?: string }): null
  /** With its files. */
  'library.remove'(params: { recording: number }): null
  'library.saveSeries'(params: { rule: SeriesRule }): null
  'library.removeSeries'(params: { series: number }): null
  'library.disks'(params: NoParams): Disk[]
}

export interface LibraryHostEvents {
  'library.disksChanged': { disks: Disk[] }
}

export interface LibrarySettings {
  storage?: Partial<StoragePolicy>
}
