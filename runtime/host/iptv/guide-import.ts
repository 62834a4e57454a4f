// Streams an XMLTV file into the guide, a few milliseconds' work at a time.

import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Listing } from '../../protocol/guide.ts'
import type { ImportReport } from '../../protocol/iptv.ts'
import type { GuideEvent, Triplet } from '../../protocol/tables.ts'
import type { GuideStore } from '../store/guide-store.ts'
import { Matcher, type Subscriber } from './matcher.ts'
import { eventOf, lineOf, named } from './programme.ts'
import { passOver } from './report.ts'
import type { Bytes } from './source.ts'
import { textOf } from './text.ts'
import { XmlRecords, type XmlElement } from './xml.ts'

const BATCH_EVENTS = 200

/** Where a gap may hold programmes that came earlier in the file, no listing may reach across it. */
function unbrokenRuns(events: GuideEvent[]): GuideEvent[][] {
  const runs: GuideEvent[][] = []
  let endMs = -Infinity
  for (const event of events.toSorted((a, b) => a.startMs - b.startMs)) {
    if (event.startMs > endMs) runs.push([])
    runs.at(-1)?.push(event)
    endMs = event.startMs + event.durationMs
  }
  return runs
}

export class GuideImport {
  readonly #moved: Triplet[] = []
  readonly matcher = new Matcher((service) => this.#moved.push(service))
  /** Read and not yet written, with the guide's channel that each came from. */
  #waiting: { subscriber: Subscriber; from: string | undefined; event: GuideEvent }[] = []
  readonly #latestStartMs = new Map<Subscriber, number>()

  constructor(
    private readonly store: Pick<GuideStore, 'saveListings' | 'dropListings'>,
    private readonly report: ImportReport,
    private readonly nowMs: number,
  ) {}

  /** What was read before a failure is stored, and the rest of the guide stays as it was. */
  async read(bytes: Bytes): Promise<void> {
    const xml = new XmlRecords({
      records: ['channel', 'programme'],
      onRecord: (record, line) => (record.name === 'channel' ? this.#meet(record, line) : this.#take(record, line)),
      onBroken: (line, cause) => passOver(this.report, line, cause),
    })
    try {
      for await (const piece of textOf(bytes)) {
        xml.write(piece)
        if (xml.root && xml.root !== 'tv') break
        if (this.#waiting.length >= BATCH_EVENTS) await this.#write()
      }
      xml.end()
    } finally {
      await this.#write()
    }
    if (xml.root !== 'tv') throw new Error('it is not an XMLTV file')
    if (!xml.isRootClosed) throw new Error(`it is cut short at line ${xml.line}`)
    if (!this.report.taken) throw new Error("it has no programme for any of the playlist's channels, by id or by name")
    const unmatched = this.matcher.subscribers.filter(({ follows }) => follows === undefined)
    await this.store.dropListings(unmatched.map(({ service }) => service))
  }

  #meet(channel: XmlElement, line: number): void {
    const id = channel.attributes.get('id')
    if (!id) return passOver(this.report, line, 'the channel has no id')
    this.matcher.meet(
      id,
      named(channel, 'display-name').flatMap((name) => lineOf(name) ?? []),
    )
  }

  #take(programme: XmlElement, line: number): void {
    const id = programme.attributes.get('channel')
    if (!id) return passOver(this.report, line, 'the programme names no channel')
    const followers = this.matcher.followersOf(id)
    if (!followers.length) return
    try {
      const told = eventOf(programme)
      for (const subscriber of followers) {
        const event = subscriber.shiftMs ? { ...told, startMs: told.startMs + subscriber.shiftMs } : told
        subscriber.hasProgrammes = true
        this.#waiting.push({ subscriber, from: subscriber.follows, event })
      }
      this.report.taken++
    } catch (error) {
      if (!(error instanceof RangeError)) throw error
      passOver(this.report, line, error.message)
    }
  }

  async #write(): Promise<void> {
    await this.store.dropListings(this.#moved.splice(0))
    const waiting = this.#waiting.filter(({ subscriber, from }) => subscriber.follows === from)
    this.#waiting = []
    const size = Math.ceil(waiting.length / Math.max(1, Math.floor(waiting.length / BATCH_EVENTS)))
    for (let at = 0; at < waiting.length; at += size) {
      const batch = new Map<Subscriber, GuideEvent[]>()
      for (const { subscriber, event } of waiting.slice(at, at + size))
        if (!batch.get(subscriber)?.push(event)) batch.set(subscriber, [event])
      this.store.saveListings(
        [...batch].flatMap((told) => this.#listingsOf(...told)),
        this.nowMs,
      )
      await nextTurn()
    }
  }

  #listingsOf(subscriber: Subscriber, events: GuideEvent[]): Listing[] {
    const starts = events.map(({ startMs }) => startMs)
    const latestMs = this.#latestStartMs.get(subscriber) ?? -Infinity
    this.#latestStartMs.set(subscriber, Math.max(latestMs, ...starts))
    const runs = Math.min(...starts) > latestMs ? [events] : unbrokenRuns(events)
    return runs.map((run) => ({ service: subscriber.service, events: run }))
  }
}
