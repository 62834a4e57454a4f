// The receiver's mDNS records on one network. Its names hold a random UUID, so it does not probe for conflicts.

import type { RemoteInfo } from 'node:dgram'
import type { QueryPacket } from 'multicast-dns'
import type { Lan } from './lans.ts'
import { CAST_SERVICE, uuidOf, writeTxt, type Listing } from './listing.ts'
import { closeMdns, MDNS_PORT, type DnsRecord, type Mdns } from './mdns.ts'
import { Quota } from './quota.ts'

/** RFC 6763 §9. */
const ALL_SERVICES = '_services._dns-sd._udp.local'
/** Short for every record, as a TV is often switched off at the wall. */
const TTL_S = 120
/** RFC 6762 §6.7. */
const ONE_SHOT_TTL_S = 10
/** RFC 6762 §6: a record is multicast at most once a second. */
const MIN_GAP_MS = 1000
const MAX_ONE_SHOTS_PER_SECOND = 10

export class Announcer {
  readonly #oneShots = new Quota(MAX_ONE_SHOTS_PER_SECOND)
  #pause: NodeJS.Timeout | undefined
  /** How many more times the records are to be multicast. */
  #owed = 0
  #isClosed = false

  constructor(
    private readonly mdns: Mdns,
    private readonly lan: Lan,
    private readonly listing: () => Listing,
  ) {
    mdns.on('query', (query, from) => this.#answer(query, from))
    this.announce()
  }

  /** Twice, a second apart (RFC 6762 §8.3). */
  announce(): void {
    this.#owe(2)
  }

  /** Says goodbye (RFC 6762 §10.1). */
  async close(): Promise<void> {
    this.#isClosed = true
    clearTimeout(this.#pause)
    const records = this.#records(0).filter(({ name }) => name !== ALL_SERVICES)
    await new Promise((resolve) => this.mdns.respond(records, resolve))
    await closeMdns(this.mdns)
  }

  #records(ttl: number, flush = true): DnsRecord[] {
    const listing = this.listing()
    const instance = `${listing.model}-${listing.id}.${CAST_SERVICE}`
    const target = `${uuidOf(listing.id)}.local`
    return [
      { type: 'PTR', name: CAST_SERVICE, ttl, data: instance },
      { type: 'TXT', name: instance, ttl, flush, data: writeTxt(listing) },
      { type: 'SRV', name: instance, ttl, flush, data: { target, port: listing.port } },
      { type: 'A', name: target, ttl, flush, data: this.lan.address },
      { type: 'PTR', name: ALL_SERVICES, ttl, data: CAST_SERVICE },
    ]
  }

  #answer({ id, questions, answers: known }: QueryPacket, from: RemoteInfo): void {
    if (this.#isClosed || !from.port || !this.lan.holds(from.address)) return
    const records = this.#records(ONE_SHOT_TTL_S, false)
    const asked = questions.filter((question) => records.some((record) => isAnswer(record, question)))
    const answers = records.filter(
      (record) => asked.some((question) => isAnswer(record, question)) && !known.some((old) => isFresh(old, record)),
    )
    if (!answers.length) return
    if (from.port === MDNS_PORT) return this.#owe(1)
    if (!this.#oneShots.take(from.address)) return
    const additionals = records.filter((record) => record.type !== 'PTR' && !answers.includes(record))
    this.mdns.respond({ id, questions: asked.slice(0, records.length), answers, additionals }, from)
  }

  #owe(times: number): void {
    this.#owed = Math.max(this.#owed, times)
    if (this.#pause || !this.#owed || this.#isClosed) return
    this.#owed--
    this.mdns.respond(this.#records(TTL_S))
    this.#pause = setTimeout(() => {
      this.#pause = undefined
      this.#owe(0)
    }, MIN_GAP_MS)
  }
}

function isAnswer(record: DnsRecord, question: { name: string; type: string }): boolean {
  return record.name.toLowerCase() === question.name.toLowerCase() && [record.type, 'ANY'].includes(question.type)
}

/** The asker holds this pointer with over half of its life left (RFC 6762 §7.1). */
function isFresh(known: DnsRecord, record: DnsRecord): boolean {
  if (known.type !== 'PTR' || record.type !== 'PTR' || !isAnswer(record, known)) return false
  return known.data.toLowerCase() === record.data.toLowerCase() && (known.ttl ?? 0) > TTL_S / 2
}
