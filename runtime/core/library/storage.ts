import { NamedError } from '../../protocol/calls.ts'
import { INTERNAL_DISK } from '../../protocol/library.ts'
import type { Disk, StoragePolicy, StorageView, StoredLibrary } from '../../protocol/library.ts'
import type { Basis } from '../basis.ts'
import { expendable } from './clean-up.ts'
import type { Library } from './library.ts'

/** What a clean-up frees beyond the reserve: more than eight recordings write between two looks at the disk. */
const HEADROOM_BYTES = 256 * 1024 * 1024

export class NoRoom extends NamedError {
  constructor(readonly fault: 'no-space' | 'disk-removed') {
    super(
      fault === 'no-space' ? 'QuotaExceededError' : 'NotFoundError',
      fault === 'no-space' ? 'no-space: the disk is full; delete a recording' : 'disk-removed: the disk is not there',
    )
  }
}

/** The disks, the viewer's policy, and the room that it makes on them. */
export class Storage {
  disks: Disk[]
  /** Of each time-shift buffer. */
  readonly bufferBytes: number
  readonly #boardReserveBytes: number
  readonly #cleanUps = new Map<string, Promise<string>>()

  constructor(
    private readonly basis: Basis,
    private readonly library: Library,
    { disks, reserveBytes, bufferBytes }: StoredLibrary,
  ) {
    this.disks = disks
    this.bufferBytes = bufferBytes
    this.#boardReserveBytes = reserveBytes
  }

  get policy(): StoragePolicy {
    const chosen = this.basis.settings.get('storage')
    return { reserveBytes: this.#boardReserveBytes, cleanUp: 'watched', disk: INTERNAL_DISK, ...chosen }
  }

  /** Its totals are those of the disk that a new recording would go on. */
  get view(): StorageView {
    const { policy, disks } = this
    const { totalBytes = 0, freeBytes = 0 } = this.present(this.#target) ?? {}
    return { ...policy, disks, totalBytes, availableBytes: Math.max(0, freeBytes - policy.reserveBytes) }
  }

  present(disk: string | undefined): Disk | undefined {
    return this.disks.find(({ id, isPresent }) => id === disk && isPresent)
  }

  async refresh(): Promise<void> {
    this.disks = await this.basis.port.call('library.disks', {})
  }

  announce(): void {
    this.basis.clients.broadcast('record', 'storage', this.view)
  }

  /** All who ask while a disk is being cleaned up wait on that one clean-up. */
  async makeRoom(wanted?: string): Promise<string> {
    await this.refresh()
    const disk = wanted ?? this.#target
    const cleanUp = this.#cleanUps.get(disk) ?? this.#cleanUp(disk).finally(() => this.#cleanUps.delete(disk))
    this.#cleanUps.set(disk, cleanUp)
    return cleanUp
  }

  get #target(): string {
    return this.present(this.policy.disk)?.id ?? INTERNAL_DISK
  }

  #spareBytes(disk: string): number {
    const found = this.present(disk)
    if (!found) throw new NoRoom('disk-removed')
    return found.freeBytes - this.policy.reserveBytes
  }

  async #cleanUp(disk: string): Promise<string> {
    const { library, basis } = this
    while (this.#spareBytes(disk) < HEADROOM_BYTES) {
      // Chosen afresh each time, as the viewer may protect or play one meanwhile.
      const idle = library.all.filter((recording) => recording.disk === disk && !library.isHeld(recording.id))
      const victims = expendable(idle, this.policy.cleanUp)
      const spareAtBest = victims.reduce((sum, { sizeBytes }) => sum + sizeBytes, this.#spareBytes(disk))
      const [first] = victims
      // Nothing is deleted in vain.
      if (!first || spareAtBest <= 0) break
      const removal = library.remove(first.id)
      basis.port.detach(removal)
      await Promise.allSettled([removal])
      await this.refresh()
    }
    if (this.#spareBytes(disk) <= 0) throw new NoRoom('no-space')
    return disk
  }
}
