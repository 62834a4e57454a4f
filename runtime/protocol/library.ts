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

export interface LibraryServices {
  /** With each tape's true size and length, after a crash too. */
  'library.load'(params: NoParams): { recordings: Recording[]; series: SeriesRule[]; disks: Disk[] }
  'library.save'(params: { recording: Recording }): null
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
