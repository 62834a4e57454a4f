import { reserveScratch } from '../arena'

const CAPACITY: usize = 256 << 10

/** Copies of sections, to read again when more is known. The transport layer does not pass on their repeats. */
@unmanaged
export class Backlog {
  private start: usize
  private top: usize

  static create(): Backlog {
    const backlog = changetype<Backlog>(reserveScratch(offsetof<Backlog>()))
    backlog.start = backlog.top = reserveScratch(CAPACITY)
    return backlog
  }

  get isEmpty(): bool {
    return this.top == this.start
  }

  /** Does nothing when it is full. */
  keep(section: usize, end: usize): void {
    const size = end - section
    if (this.top + 4 + size > this.start + CAPACITY) return
    memory.copy(this.top + 4, section, size)
    store<u32>(this.top, size)
    this.top += 4 + size
  }

  /** Empties it. `read` may keep the section that it is given, once it has done with it. */
  drain(read: (section: usize, end: usize) => void): void {
    const top = this.top
    this.top = this.start
    for (let at = this.start; at < top;) {
      const section = at + 4
      at = section + load<u32>(at)
      read(section, at)
    }
  }
}
