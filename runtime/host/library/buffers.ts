import { randomUUID } from 'node:crypto'
import { mkdirSync } from 'node:fs'
import { readdir, rm } from 'node:fs/promises'
import { join } from 'node:path'

/** Where time-shift buffers go. Each run has its own folder, so that a crash's can be deleted at leisure. */
export class Buffers {
  readonly #run = randomUUID()

  constructor(private readonly folder: string) {}

  pathOf(id: number): string {
    mkdirSync(join(this.folder, this.#run), { recursive: true })
    return join(this.folder, this.#run, `${id}.ts`)
  }

  async deleteLeftovers(): Promise<void> {
    for (const run of await readdir(this.folder).catch(() => []))
      if (run !== this.#run) await rm(join(this.folder, run), { recursive: true, force: true })
  }
}
