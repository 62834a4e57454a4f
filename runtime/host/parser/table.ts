import type { Section } from '../../protocol/tables.ts'

function shareVersion(parts: Section[]): boolean {
  return new Set(parts.map(({ version }) => version)).size === 1
}

/** The sections of a table. Those of its last version stay in force until the new one is complete. */
export class Table<Part extends Section> {
  #arriving: Part[] = []
  #complete: Part[] | undefined
  #identity: number | undefined

  get isComplete(): boolean {
    return this.#complete !== undefined
  }

  get sections(): Part[] {
    return this.#complete ?? this.#arriving.filter(Boolean)
  }

  /** `identity` is what the table is about, such as a transport stream's id. Another starts the table afresh. */
  add(part: Part, identity: number): void {
    if (identity !== this.#identity) {
      this.#identity = identity
      this.#arriving = []
      this.#complete = undefined
    }
    this.#arriving[part.section] = part
    const parts = this.#arriving.slice(0, Math.max(part.section, part.lastSection) + 1).filter(Boolean)
    // Some multiplexers count versions for each section, so a section that was not sent anew is kept.
    const isWhole = parts.length > part.lastSection
    const isOneVersion = this.#complete !== undefined && shareVersion(this.#complete)
    if (isWhole && (shareVersion(parts) || part.section === part.lastSection || !isOneVersion)) this.#complete = parts
  }
}
