// Reads fields one after another, for tables whose lengths nest. A read past the end of the section gives zeros
// and spoils `isIntact`, so a reader checks once, when it has finished.

import { reserve } from './arena'
import { u16At, u32At, u8At } from './bytes'

const ZEROS = reserve(64)

@unmanaged
export class Cursor {
  at: usize
  end: usize
  isIntact: bool

  /** Call it at a module's top level. */
  static create(): Cursor {
    return changetype<Cursor>(reserve(offsetof<Cursor>()))
  }

  open(at: usize, end: usize): void {
    this.at = min(at, end)
    this.end = end
    this.isIntact = at <= end
  }

  get hasMore(): bool {
    return this.isIntact && this.at < this.end
  }

  /** Passes over a field of any size, and returns its start. It ends at `at`, and is empty if it does not fit. */
  skip(size: usize): usize {
    const start = this.at
    if (this.isIntact && size <= this.end - start) this.at += size
    else this.isIntact = false
    return start
  }

  /** Passes over a field of up to 64 bytes, and returns where that many can be read. */
  take(size: usize): usize {
    const start = this.skip(size)
    return this.isIntact ? start : ZEROS
  }

  byte(): i32 {
    return u8At(this.take(1))
  }

  short(): i32 {
    return u16At(this.take(2))
  }

  long(): u32 {
    return u32At(this.take(4))
  }
}
