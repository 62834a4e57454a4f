// Where recordings are kept: their entries in the database, and their files on the disks.

import { existsSync } from 'node:fs'
import { rm, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { Emitter, NamedError, type Handlers, type ResultOf } from '../../protocol/calls.ts'
import { INTERNAL_DISK } from '../../protocol/library.ts'
import type { Disk, LibraryHostEvents, LibraryServices, Measure, StoredLibrary } from '../../protocol/library.ts'
import type { Recording } from '../../protocol/recordings.ts'
import type { Extent, Tape } from '../../protocol/tapes.ts'
import type { BoardStorage } from '../board/storage.ts'
import { fileError, messageOf } from '../files.ts'
import type { Entry } from '../store/library-store.ts'
import type { Store } from '../store/store.ts'
import { indexPathOf } from '../tapes/index/tape-index.ts'
import { Buffers } from './buffers.ts'
import { draftOf, readDetails, writeDetails } from './details.ts'
import { nameFor } from './names.ts'
import { Volume } from './volume.ts'

const WATCH_MS = 500
/** How long boot waits for the tapes that a crash left unfinished to be measured. */
const RECOVERY_MS = 300

type Review = ResultOf<LibraryServices['library.review']>

export interface LibraryParts {
  store: Store
  dataDir: string
  storage: BoardStorage
  measure(tape: Tape): Promise<Extent>
  log(text: string): void
}

interface Files {
  volume: Volume
  stream: string
  index: string
  details: string
}

function filesOf(volume: Volume, name: string): Files {
  const path = join(volume.recordings, name)
  return { volume, stream: `${path}.ts`, index: indexPathOf(`${path}.ts`), details: `${path}.json` }
}

export class Library extends Emitter<LibraryHostEvents> {
  readonly places: { pathOf(tape: Tape): string; readonly reserveBytes: number; bufferBytes: number }
  readonly services: Handlers<LibraryServices> = {
    'library.load': () => this.#load(),
    'library.review': ({ disk }) => this.#review(disk),
    'library.save': ({ recording, name }) => this.#save(recording, name),
    'library.remove': ({ recording }) => this.#remove(recording),
    'library.saveSeries': ({ rule }) => this.parts.store.library.set(rule.id, { kind: 'rule', rule }),
    'library.removeSeries': ({ series }) => this.parts.store.library.delete(series),
    'library.disks': () => this.#disks(),
  }
  readonly #volumes: Volume[]
  readonly #watch: NodeJS.Timeout
  /** The entries whose stored lengths may be behind their tapes'. */
  readonly #unmeasured = new Set<number>()
  /** The last of the work on each entry's files, which is done in order. */
  readonly #work = new Map<number, Promise<unknown>>()
  #isClosed = false

  constructor(private readonly parts: LibraryParts) {
    super()
    const { store, dataDir, storage, log } = parts
    this.#volumes = [
      new Volume({ id: INTERNAL_DISK, name: 'Internal', isRemovable: false }, dataDir),
      ...storage.removable.map(({ name, folder }) => new Volume({ id: name, name, isRemovable: true }, folder)),
    ]
    const buffers = new Buffers(join(dataDir, 'timeshift'))
    buffers.deleteLeftovers().catch((error: unknown) => log(fileError('delete old time-shift buffers', error).message))
    this.places = {
      pathOf: ({ kind, id }) => (kind === 'buffer' ? buffers.pathOf(id) : this.#pathOf(id)),
      get reserveBytes() {
        return store.loadSettings().storage?.reserveBytes ?? storage.reserveBytes
      },
      bufferBytes: storage.bufferBytes,
    }
    const presence = (): string => this.#volumes.map(({ isPresent }) => isPresent).join()
    let known = presence()
    this.#watch = setInterval(() => {
      if (known !== (known = presence()))
        void this.#disks().then((disks) => this.emit('library.disksChanged', { disks }))
    }, WATCH_MS).unref()
  }

  /** Resolves when the details files are written. The store may then be closed. */
  async close(): Promise<void> {
    this.#isClosed = true
    clearInterval(this.#watch)
    await Promise.allSettled(this.#work.values())
  }

  #disks(): Promise<Disk[]> {
    return Promise.all(this.#volumes.map((volume) => volume.describe()))
  }

  #volume(disk: string | undefined): Volume | undefined {
    return this.#volumes.find(({ id }) => id === disk)
  }

  #files(entry: Entry | undefined): Files | undefined {
    const volume = this.#volume(entry?.recording.disk)
    return volume && entry?.name !== undefined ? filesOf(volume, entry.name) : undefined
  }

  #pathOf(id: number): string {
    const files = this.#files(this.parts.store.library.entry(id))
    if (!files) throw new NamedError('NotFoundError', `The recording ${id} is on no disk of this TV`)
    files.volume.prepare()
    return files.stream
  }

  async #load(): Promise<StoredLibrary> {
    const { store, storage } = this.parts
    const entries = store.library.entries.filter(({ kind }) => kind === 'entry')
    const recordings = entries.map(({ recording }) => ({ ...recording }))
    const recovery = recordings
      .filter(({ state }) => state === 'recording')
      .map(async (recording) => {
        this.#unmeasured.add(recording.id)
        recording.sizeBytes = (await this.#sizeOf(recording.id)) ?? recording.sizeBytes
        Object.assign(recording, await this.#measure(recording.id))
      })
    await Promise.race([Promise.all(recovery), pause(RECOVERY_MS, null, { ref: false })])
    const { rules: series, lastId } = store.library
    const { reserveBytes, bufferBytes } = storage
    return { recordings, series, lastId, disks: await this.#disks(), reserveBytes, bufferBytes }
  }

  async #sizeOf(id: number): Promise<number | undefined> {
    const files = this.#files(this.parts.store.library.entry(id))
    return files && (await stat(files.stream).catch(() => undefined))?.size
  }

  async #measure(id: number): Promise<Measure | undefined> {
    if ((await this.#sizeOf(id)) === undefined || this.#isClosed) return undefined
    try {
      const { toMs, sizeBytes } = await this.parts.measure({ kind: 'recording', id })
      return { id, sizeBytes, durationMs: toMs }
    } catch (error) {
      if (!this.#isClosed) this.parts.log(fileError(`measure the recording ${id}`, error).message)
      return undefined
    }
  }

  async #review(disk: string): Promise<Review> {
    const review: Review = { measures: [], strays: [] }
    const volume = this.#volume(disk)
    if (!volume) return review
    const onDisk = (): Entry[] => this.parts.store.library.entries.filter(({ recording }) => recording.disk === disk)
    const known = new Set(onDisk().map(({ name }) => name))
    const found = await volume.list()
    for (const { kind, recording, name } of onDisk()) {
      const { id, state, sizeBytes } = recording
      known.add(name)
      if (kind === 'removed') await this.#deleteFiles(id)
      if (kind === 'removed' || !found.has(`${name}.ts`)) continue
      if (!found.has(`${name}.json`) || disk !== INTERNAL_DISK) await this.#mendDetails(id)
      const isStale = this.#unmeasured.delete(id) || (state !== 'recording' && sizeBytes !== (await this.#sizeOf(id)))
      const measure = isStale && (await this.#measure(id))
      if (measure) review.measures.push(measure)
    }
    for (const file of found) {
      const name = file.slice(0, -'.ts'.length)
      if (!file.endsWith('.ts') || known.has(name) || !found.has(`${name}.json`)) continue
      const { details, stream } = filesOf(volume, name)
      await readDetails(details).then(
        (recording) => review.strays.push({ name, recording: { ...recording, disk } }),
        (error: unknown) => this.parts.log(fileError(`list ${stream} by its details file`, error).message),
      )
    }
    return review
  }

  async #save(recording: Recording, strayName?: string): Promise<void> {
    const { library } = this.parts.store
    const before = library.entry(recording.id)
    const kept = before?.recording.disk === recording.disk ? before?.name : undefined
    library.set(recording.id, { kind: 'entry', recording, name: strayName ?? kept ?? this.#newName(recording) })
    if (strayName === undefined) await this.#writeDetails(recording.id)
  }

  /** A disk from another TV may have the same programme under the same id. */
  #newName(recording: Recording): string | undefined {
    const volume = this.#volume(recording.disk)
    if (!volume) return undefined
    const plain = nameFor(recording)
    let name = plain
    for (let copy = 2; existsSync(filesOf(volume, name).stream); copy++) name = `${plain} ${copy}`
    return name
  }

  async #remove(id: number): Promise<void> {
    const { library } = this.parts.store
    const entry = library.entry(id)
    if (!entry || !this.#files(entry)) return library.delete(id)
    try {
      library.set(id, { ...entry, kind: 'removed' })
    } catch {
      // The disk is too full to note it, and deleting the files is the remedy.
    }
    await this.#deleteFiles(id)
  }

  /** The file may be missing, or behind by what changed while its disk was away. */
  async #mendDetails(id: number): Promise<void> {
    await this.#writeDetails(id).catch((error: unknown) => this.parts.log(messageOf(error)))
  }

  #writeDetails(id: number): Promise<void> {
    return this.#onFiles(id, 'write the details of', async ({ volume, details }, { recording }) => {
      volume.prepare()
      await writeDetails(details, recording)
    })
  }

  #deleteFiles(id: number): Promise<void> {
    return this.#onFiles(id, 'delete', async ({ stream, index, details }) => {
      for (const path of [stream, index, draftOf(details), details]) await rm(path, { force: true })
      this.parts.store.library.delete(id)
    })
  }

  /** Works on an entry's files after all earlier work on them. If their disk is away, its next review makes up for it. */
  async #onFiles(id: number, verb: string, act: (files: Files, entry: Entry) => Promise<void>): Promise<void> {
    if (this.#isClosed) return
    const work = Promise.allSettled([this.#work.get(id)]).then(async () => {
      const entry = this.parts.store.library.entry(id)
      const files = this.#files(entry)
      if (!entry || !files?.volume.isPresent) return
      await act(files, entry).catch((error: unknown) => {
        if (files.volume.isPresent) throw fileError(`${verb} ${files.stream}`, error)
      })
    })
    this.#work.set(id, work)
    await work.finally(() => this.#work.get(id) === work && this.#work.delete(id))
  }
}
