// What the network has said of its Cast receivers, and what to ask it next. It has no socket and no clock.

import { isDeepStrictEqual } from 'node:util'
import { Emitter } from '../../../protocol/calls.ts'
import type { CastDiscoveryHostEvents, FoundReceiver } from '../../../protocol/cast-discovery.ts'
import { classifyAddress } from '../../network/addresses.ts'
import { CAST_SERVICE, readTxt } from './listing.ts'
import type { DnsRecord, Question } from './mdns.ts'

export const MAX_RECEIVERS = 64
const MAX_TTL_S = 4500
/** RFC 6762 §5.2: a record is asked for again at 80, 85, 90 and 95% of its life. */
const FIRST_REFRESH = 0.8
const REFRESH_STEP = 0.05
/** The pauses between questions for what is missing double, up to this. */
const MAX_PAUSE_MS = 3_600_000

/** One record of one receiver, whether it is held or only wanted. */
class Slot<Value> {
  value: Value | undefined
  #expiresMs = Infinity
  #askMs = 0
  #pauseMs = 1000

  hold(value: Value, ttlS = 0, nowMs: number): void {
    const lifeMs = Math.min(ttlS, MAX_TTL_S) * 1000
    this.value = lifeMs ? value : undefined
    this.#expiresMs = nowMs + lifeMs
    this.#askMs = nowMs + lifeMs * FIRST_REFRESH
    this.#pauseMs = Math.max(1000, lifeMs * REFRESH_STEP)
  }

  expire(nowMs: number): void {
    if (nowMs >= this.#expiresMs) this.value = undefined
  }

  takeTurn(nowMs: number): boolean {
    if (nowMs < this.#askMs) return false
    this.#askMs = nowMs + this.#pauseMs
    if (this.value === undefined) this.#pauseMs = Math.min(this.#pauseMs * 2, MAX_PAUSE_MS)
    return true
  }
}

class Instance {
  readonly pointer = new Slot<true>()
  readonly service = new Slot<{ target: string; port: number }>()
  readonly text = new Slot<(string | Buffer)[]>()
  readonly host = new Slot<string>()

  get receiver(): FoundReceiver | undefined {
    const { service, text, host } = this
    const listing = service.value && text.value && readTxt(text.value, service.value.port)
    return listing && host.value ? { ...listing, host: host.value } : undefined
  }
}

export class Directory extends Emitter<Omit<CastDiscoveryHostEvents, 'cast.dialed'>> {
  readonly #instances = new Map<string, Instance>()
  #search = new Slot<never>()
  #reported = new Map<string, FoundReceiver>()

  constructor(private readonly isOwn: (id: string) => boolean) {
    super()
  }

  get receivers(): FoundReceiver[] {
    return [...this.#reported.values()]
  }

  /** Starts the search afresh, as on a new network. */
  searchAgain(): void {
    this.#search = new Slot()
  }

  hear(records: DnsRecord[], from: string, nowMs: number): void {
    // In the order in which each names the next.
    for (const type of ['PTR', 'SRV', 'TXT', 'A'])
      for (const record of records) if (record.type === type) this.#hold(record, from, nowMs)
    this.#report()
  }

  /** Forgets what has expired, and gives the questions that are due. */
  advance(nowMs: number): Question[] {
    const questions: Question[] = []
    let isSearchDue = this.#search.takeTurn(nowMs)
    for (const [name, { pointer, service, text, host }] of this.#instances) {
      for (const slot of [pointer, service, text, host]) slot.expire(nowMs)
      if (!pointer.value) {
        this.#instances.delete(name)
        continue
      }
      if (pointer.takeTurn(nowMs)) isSearchDue = true
      if (service.takeTurn(nowMs)) questions.push({ type: 'SRV', name })
      if (text.takeTurn(nowMs)) questions.push({ type: 'TXT', name })
      if (service.value && host.takeTurn(nowMs)) questions.push({ type: 'A', name: service.value.target })
    }
    this.#report()
    return isSearchDue ? [{ type: 'PTR', name: CAST_SERVICE }, ...questions] : questions
  }

  #hold(record: DnsRecord, from: string, nowMs: number): void {
    const name = record.name.toLowerCase()
    const instance = this.#instances.get(name)
    if (record.type === 'PTR' && name === CAST_SERVICE) this.#point(record.data.toLowerCase(), record.ttl, nowMs)
    else if (record.type === 'SRV') instance?.service.hold(record.data, record.ttl, nowMs)
    else if (record.type === 'TXT') instance?.text.hold([record.data].flat(), record.ttl, nowMs)
    // A neighbour may not send the TV to its own loopback, or out to the internet.
    else if (record.type === 'A' && (record.data === from || classifyAddress(record.data) === 'private'))
      for (const { service, host } of this.#instances.values()) {
        const isWorse = host.value === from && record.data !== from
        if (service.value?.target.toLowerCase() === name && !isWorse) host.hold(record.data, record.ttl, nowMs)
      }
  }

  #point(name: string, ttlS: number | undefined, nowMs: number): void {
    if (!ttlS) return void this.#instances.delete(name)
    if (!this.#instances.has(name) && this.#instances.size < MAX_RECEIVERS) this.#instances.set(name, new Instance())
    this.#instances.get(name)?.pointer.hold(true, ttlS, nowMs)
  }

  #report(): void {
    const before = this.#reported
    this.#reported = new Map()
    for (const { receiver } of this.#instances.values())
      if (receiver && !this.isOwn(receiver.id)) this.#reported.set(receiver.id, receiver)
    for (const id of before.keys()) if (!this.#reported.has(id)) this.emit('cast.lost', { id })
    for (const [id, receiver] of this.#reported) {
      if (!before.has(id)) this.emit('cast.found', receiver)
      else if (!isDeepStrictEqual(before.get(id), receiver)) this.emit('cast.changed', receiver)
    }
  }
}
