// What is behind an app's `localStorage`.

import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { NamedError } from '../../protocol/calls.ts'
import { errorCode } from '../files.ts'
import { Journal, type Change } from './journal.ts'

/** Charged for each item, so that the quota also bounds the memory that tiny ones take. */
const ITEM_BYTES = 32
const JOURNAL_SLACK_BYTES = 256 << 10

function journalOf(dataDir: string, appId: string): Journal {
  return new Journal(join(dataDir, 'storage', `${encodeURIComponent(appId)}.jsonl`))
}

function costOf(key: string, value: string | undefined): number {
  return value === undefined ? 0 : ITEM_BYTES + Buffer.byteLength(key) + Buffer.byteLength(value)
}

/** Node's own messages hold paths, which an app is not to see. */
function onDisk<Result>(work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    if (errorCode(error) === 'ENOSPC') throw new NamedError('QuotaExceededError', 'The disk is full')
    throw new NamedError('UnknownError', `The storage cannot be used (${errorCode(error)})`)
  }
}

/** The app's entries on the home screen last as long as this file. */
export function homeMarkOf(dataDir: string, appId: string): string {
  return join(dataDir, 'storage', `${encodeURIComponent(appId)}.home`)
}

export function deleteStorage(dataDir: string, appId: string): void {
  journalOf(dataDir, appId).remove()
  rmSync(homeMarkOf(dataDir, appId), { force: true })
}

/** A change is in the file before its method returns, so the app's thread may be ended at any moment. */
export class AppStorage {
  readonly #journal: Journal | undefined
  readonly #items = new Map<string, string>()
  #keys: string[] | undefined
  #usedBytes = 0
  /** About the size of the journal without its superseded lines. */
  #compactBytes = 0

  /** Without a data folder, nothing outlives the app. */
  constructor(
    appId: string,
    private readonly quotaBytes: number,
    dataDir?: string,
  ) {
    this.#journal = dataDir === undefined ? undefined : journalOf(dataDir, appId)
  }

  keys(): string[] {
    this.#refresh()
    return (this.#keys ??= [...this.#items.keys()])
  }

  count(): number {
    this.#refresh()
    return this.#items.size
  }

  get(key: string): string | undefined {
    this.#refresh()
    return this.#items.get(key)
  }

  set(key: string, value: string): void {
    const old = this.get(key)
    if (old === value) return
    const growth = costOf(key, value) - costOf(key, old)
    if (growth > 0 && this.#usedBytes + growth > this.quotaBytes)
      throw new NamedError('QuotaExceededError', `The app's storage is limited to ${this.quotaBytes} bytes`)
    this.#record([key, value])
  }

  remove(key: string): void {
    if (this.get(key) !== undefined) this.#record([key])
  }

  clear(): void {
    onDisk(() => this.#journal?.remove())
    this.#load([])
  }

  /** Reads the file at first, and again when another instance of the app has written to it. */
  #refresh(): void {
    const changes = onDisk(() => this.#journal?.readIfChanged())
    if (changes) this.#load(changes)
  }

  #load(changes: Change[]): void {
    this.#items.clear()
    this.#keys = undefined
    this.#usedBytes = 0
    for (const change of changes) this.#apply(change)
    this.#compactBytes = this.#usedBytes
  }

  #record(change: Change): void {
    const journal = this.#journal
    if (journal && journal.sizeBytes > 2 * this.#compactBytes + JOURNAL_SLACK_BYTES) {
      onDisk(() => journal.rewrite([...this.#items]))
      this.#compactBytes = journal.sizeBytes
    }
    onDisk(() => journal?.append(change))
    this.#apply(change)
  }

  #apply([key, value]: Change): void {
    const old = this.#items.get(key)
    this.#usedBytes += costOf(key, value) - costOf(key, old)
    if (old === undefined || value === undefined) this.#keys = undefined
    if (value === undefined) this.#items.delete(key)
    else this.#items.set(key, value)
  }
}
