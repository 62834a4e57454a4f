// Looks for Cast receivers on every network, and tells a directory what it hears.

import type { Directory } from './directory.ts'
import { OnEachLan, type Lan } from './lans.ts'
import { closeMdns, MDNS_PORT, openMdns, type Mdns } from './mdns.ts'
import { Quota } from './quota.ts'

const TICK_MS = 1000
const MAX_RESPONSES_PER_SECOND = 50
/** Keeps a query within one Ethernet frame, with names of the usual length. */
const QUESTIONS_PER_QUERY = 12

interface Ear {
  mdns: Mdns
  close(): Promise<void>
}

export class Browser {
  readonly #responses = new Quota(MAX_RESPONSES_PER_SECOND)
  readonly #ears: OnEachLan<Ear>
  readonly #timer = setInterval(() => this.#ask(), TICK_MS)

  constructor(
    bound: string,
    readonly directory: Directory,
    private readonly log: (text: string) => void,
  ) {
    this.#ears = new OnEachLan(bound, (lan) => this.#listen(lan))
    this.#ask()
  }

  close(): Promise<void> {
    clearInterval(this.#timer)
    return this.#ears.close()
  }

  #listen(lan: Lan): Ear {
    const mdns = openMdns(lan, this.log)
    mdns.on('response', ({ answers, additionals }, { address, port }) => {
      // RFC 6762 §6: a response from any other port is ignored.
      if (port === MDNS_PORT && lan.holds(address) && this.#responses.take(address))
        this.directory.hear([...answers, ...additionals], address, performance.now())
    })
    this.directory.searchAgain()
    return { mdns, close: () => closeMdns(mdns) }
  }

  #ask(): void {
    const due = this.directory.advance(performance.now())
    while (due.length) {
      const questions = due.splice(0, QUESTIONS_PER_QUERY)
      for (const { mdns } of this.#ears.all) mdns.query(questions)
    }
  }
}
