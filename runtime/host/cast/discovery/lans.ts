// The networks on which the TV may multicast. They come and go, as when Wi-Fi is joined after boot.

import { BlockList } from 'node:net'
import { networkInterfaces } from 'node:os'

const LOOK_EVERY_MS = 5000

export interface Lan {
  /** The TV's IPv4 address on it. */
  address: string
  /** Only neighbours are heard (RFC 6762 §11), so the TV cannot be made to send to a stranger. */
  holds(address: string): boolean
}

/** What a server bound to `bound` is reached by. None, for loopback. */
export function lansOf(bound: string): Lan[] {
  const isEverywhere = bound === '0.0.0.0' || bound === '::'
  return Object.values(networkInterfaces()).flatMap((list = []) => {
    const own = list.find(
      ({ family, internal, address }) => family === 'IPv4' && !internal && (isEverywhere || address === bound),
    )
    if (!own?.cidr) return []
    const subnet = new BlockList()
    subnet.addSubnet(own.address, Number(own.cidr.split('/')[1]))
    return { address: own.address, holds: (address: string) => subnet.check(address) }
  })
}

/** Keeps one `Part` open on each network. */
export class OnEachLan<Part extends { close(): Promise<unknown> }> {
  readonly #parts = new Map<string, Part>()
  readonly #timer = setInterval(() => this.#look(), LOOK_EVERY_MS).unref()

  constructor(
    private readonly bound: string,
    private readonly open: (lan: Lan) => Part,
  ) {
    this.#look()
  }

  get all(): Part[] {
    return [...this.#parts.values()]
  }

  async close(): Promise<void> {
    clearInterval(this.#timer)
    await Promise.all(this.all.map((part) => part.close()))
  }

  #look(): void {
    const lans = lansOf(this.bound)
    for (const [address, part] of this.#parts) {
      if (lans.some((lan) => lan.address === address)) continue
      this.#parts.delete(address)
      void part.close()
    }
    for (const lan of lans) if (!this.#parts.has(lan.address)) this.#parts.set(lan.address, this.open(lan))
  }
}
