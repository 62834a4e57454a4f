import { Emitter, NamedError } from '../../protocol/calls.ts'
import type { StoredLibrary } from '../../protocol/library.ts'
import type { Recording, RecordingsEvents, SeriesRule } from '../../protocol/recordings.ts'
import type { Basis } from '../basis.ts'
import { Storage } from './storage.ts'

/** These change every second while a tape grows, and can be measured again after a crash. */
const MEASURED: (keyof Recording)[] = ['sizeBytes', 'durationMs']

interface LibraryEvents {
  changed: RecordingsEvents['recording']
  /** A growing recording cannot be written. */
  fault: { recording: Recording; fault: 'no-space' | 'disk-removed' }
}

/** The one list of bookings, recordings and series rules, written through to storage. Entries are never mutated. */
export class Library extends Emitter<LibraryEvents> {
  readonly storage: Storage
  readonly #recordings: Map<number, Recording>
  readonly #series: Map<number, SeriesRule>
  readonly #holds = new Set<{ id: number }>()
  #lastId: number

  constructor(
    private readonly basis: Basis,
    stored: StoredLibrary,
  ) {
    super()
    this.#recordings = new Map(stored.recordings.map((recording) => [recording.id, recording]))
    this.#series = new Map(stored.series.map((rule) => [rule.id, rule]))
    this.#lastId = stored.lastId
    this.storage = new Storage(basis, this, stored)
  }

  get all(): Recording[] {
    return [...this.#recordings.values()]
  }

  get series(): SeriesRule[] {
    return [...this.#series.values()]
  }

  find(id: number): Recording | undefined {
    return this.#recordings.get(id)
  }

  /** For an entry or a rule. */
  newId(): number {
    return ++this.#lastId
  }

  /** `name` is that of a stray's files. */
  add(recording: Recording, name?: string): Recording {
    this.#recordings.set(recording.id, recording)
    this.basis.port.tell('library.save', { recording, name })
    this.#announce(recording, 'added')
    return recording
  }

  /** Gives the entry as it now is, or undefined if it has been removed. */
  update(id: number, changes: Partial<Omit<Recording, 'id'>>): Recording | undefined {
    const before = this.find(id)
    if (!before) return undefined
    const recording = { ...before, ...changes }
    const changed = (Object.keys(changes) as (keyof Recording)[]).filter(
      (key) => JSON.stringify(before[key]) !== JSON.stringify(recording[key]),
    )
    if (changed.length === 0) return before
    this.#recordings.set(id, recording)
    if (recording.state !== 'recording' || changed.some((key) => !MEASURED.includes(key)))
      this.basis.port.tell('library.save', { recording })
    this.#announce(recording, 'changed')
    return recording
  }

  /** It leaves the list at once. Resolves when its files are gone. */
  async remove(id: number): Promise<void> {
    const recording = this.find(id)
    if (!recording) return
    this.#recordings.delete(id)
    // First, so that whoever plays it lets go of the files.
    this.#announce(recording, 'removed')
    await this.basis.port.call('library.remove', { recording: id })
  }

  /** Or replaces the rule with that id. */
  addSeries(rule: SeriesRule): void {
    this.#series.set(rule.id, rule)
    this.basis.port.tell('library.saveSeries', { rule })
  }

  removeSeries(series: number): void {
    if (this.#series.delete(series)) this.basis.port.tell('library.removeSeries', { series })
  }

  /** An app sees its own entries and rules, and a system app everyone's. */
  maySee(client: number, { owner }: { owner: string }): boolean {
    const { clients } = this.basis
    const app = clients.get(client)
    return clients.may(client, 'record') && (app?.trust === 'system' || app?.id === owner)
  }

  visibleTo(client: number): Recording[] {
    return this.all.filter((recording) => this.maySee(client, recording))
  }

  /** Another app's entry is refused as one that does not exist is. */
  findFor(client: number, id: number): Recording {
    const recording = this.find(id)
    if (!recording || !this.maySee(client, recording))
      throw new NamedError('NotFoundError', `There is no recording ${id}`)
    return recording
  }

  /** Keeps a recording from the clean-up, as while it plays. Returns the function that lets it go. */
  hold(id: number): () => void {
    const hold = { id }
    this.#holds.add(hold)
    return () => void this.#holds.delete(hold)
  }

  isHeld(id: number): boolean {
    return [...this.#holds].some((hold) => hold.id === id)
  }

  /**
   * Gives the disk to record on, once it has room: `disk` for a recording that carries on, or else the viewer's choice.
   * Rejects with a `NoRoom`.
   */
  makeRoom(disk?: string): Promise<string> {
    return this.storage.makeRoom(disk)
  }

  #announce(recording: Recording, change: LibraryEvents['changed']['change']): void {
    const { clients } = this.basis
    for (const { client } of clients.all)
      if (this.maySee(client, recording)) clients.send(client, 'recording', { recording, change })
    this.emit('changed', { recording, change })
  }
}
