import type { Tape } from '../../protocol/tapes.ts'
import { TapeIndex } from './index/tape-index.ts'

export interface OpenTape {
  index: TapeIndex
  path: string
  ringBytes?: number
  /** The index is closed when its last user has released it. */
  release(): Promise<void>
}

interface Entry extends Pick<OpenTape, 'path' | 'ringBytes'> {
  index: Promise<TapeIndex>
  users: number
}

export const keyOf = ({ kind, id }: Tape): string => `${kind} ${id}`

/** One index for each tape in use, shared by its writer and its players. */
export class Shelf {
  readonly #entries = new Map<string, Entry>()

  /** `path` and `ringBytes` matter only to the first user. */
  async take(tape: Tape, path: string, ringBytes?: number): Promise<OpenTape> {
    const entry = this.#entries.get(keyOf(tape)) ?? {
      path,
      ringBytes,
      index: TapeIndex.open(path, { ringBytes, writtenBytes: ringBytes && 0 }),
      users: 0,
    }
    this.#entries.set(keyOf(tape), entry)
    entry.users++
    const leave = (): boolean => {
      if (--entry.users) return false
      if (this.#entries.get(keyOf(tape)) === entry) this.forget(tape)
      return true
    }
    const index = await entry.index.catch((error: unknown) => {
      leave()
      throw error
    })
    let released: Promise<void> | undefined
    const release = (): Promise<void> => (released ??= leave() ? index.close().catch(() => {}) : Promise.resolve())
    return { index, path: entry.path, ringBytes: entry.ringBytes, release }
  }

  /** For a tape whose files are gone. Those who have it keep it. */
  forget(tape: Tape): void {
    this.#entries.delete(keyOf(tape))
  }
}
