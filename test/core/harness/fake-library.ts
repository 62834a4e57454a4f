import type { Handlers } from '../../../runtime/protocol/calls.ts'
import { INTERNAL_DISK, type Disk, type LibraryServices } from '../../../runtime/protocol/library.ts'
import type { Recording, SeriesRule } from '../../../runtime/protocol/recordings.ts'
import type { Extent, Tape } from '../../../runtime/protocol/tapes.ts'

export const GB = 1024 ** 3

/** The host's library, with an internal disk and a removable one, `usb`. It outlives a power cut. */
export class FakeLibrary {
  readonly recordings = new Map<number, Recording>()
  readonly series = new Map<number, SeriesRule>()
  /** The recordings on the disks that have no entry, by name. */
  readonly strays = new Map<string, Recording>()
  /** Of each disk. The reserve is 1 GB. */
  totalBytes = 100_000 * GB
  hasUsb = false
  /** Deleting files takes until this settles. */
  deletion = Promise.resolve()
  extentOf: (tape: Tape) => Extent | undefined = () => undefined
  #lastId = 0

  readonly handlers: Handlers<LibraryServices> = {
    'library.load': () => ({
      recordings: this.#measured,
      series: [...this.series.values()],
      lastId: Math.max(this.#lastId, ...this.recordings.keys()),
      disks: this.disks,
      reserveBytes: GB,
      bufferBytes: GB / 2,
    }),
    'library.review': ({ disk }) => ({
      measures: [],
      strays: [...this.strays].flatMap(([name, recording]) => (recording.disk === disk ? [{ name, recording }] : [])),
    }),
    'library.save': ({ recording, name = '' }) => {
      this.strays.delete(name)
      this.#keep(this.recordings, recording)
    },
    'library.remove': ({ recording }) => this.deletion.then(() => void this.recordings.delete(recording)),
    'library.saveSeries': ({ rule }) => this.#keep(this.series, rule),
    'library.removeSeries': ({ series }) => void this.series.delete(series),
    'library.disks': () => this.disks,
  }

  get disks(): Disk[] {
    const { totalBytes } = this
    return [INTERNAL_DISK, 'usb'].map((id) => {
      const isRemovable = id !== INTERNAL_DISK
      const used = this.#measured.reduce((sum, { disk, sizeBytes }) => sum + (disk === id ? sizeBytes : 0), 0)
      const isPresent = !isRemovable || this.hasUsb
      return { id, name: id, isRemovable, isPresent, totalBytes, freeBytes: totalBytes - used }
    })
  }

  get #measured(): Recording[] {
    return [...this.recordings.values()].map((recording) => {
      const extent = recording.state === 'recording' && this.extentOf({ kind: 'recording', id: recording.id })
      return extent ? { ...recording, sizeBytes: extent.sizeBytes, durationMs: extent.toMs } : recording
    })
  }

  #keep<Item extends { id: number }>(items: Map<number, Item>, item: Item): void {
    items.set(item.id, item)
    this.#lastId = Math.max(this.#lastId, item.id)
  }
}
