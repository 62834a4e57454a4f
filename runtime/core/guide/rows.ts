import type { Channel } from '../../protocol/channels.ts'

/** The channels that a guide lists. They are read a page at a time, so that their number costs an app nothing. */
export class GuideRows {
  #all: readonly Channel[] | undefined
  #listed: Channel[] = []

  /** `channels.all` is replaced whenever a channel changes. */
  constructor(private readonly channels: { readonly all: readonly Channel[] }) {}

  get listed(): Channel[] {
    const { all } = this.channels
    if (all !== this.#all) this.#listed = all.filter(({ kind, isHidden }) => kind !== 'data' && !isHidden)
    this.#all = all
    return this.#listed
  }

  /** The number 10 also finds "10.1", and 7 finds "007". */
  find({ channel, number }: { channel?: string; number?: number }): number {
    return this.listed.findIndex((row) => (channel ? row.id === channel : parseInt(row.number, 10) === number))
  }
}
