import type { GuideEntry } from '../../../runtime/protocol/guide.ts'
import type { BookingRequest, Recording } from '../../../runtime/protocol/recordings.ts'
import type { GuideEvent } from '../../../runtime/protocol/tables.ts'
import { Air, multiplex, service } from '../harness/air.ts'
import type { HostOptions } from '../harness/fake-host.ts'
import { FakeTv, SCAN_MS } from '../harness/fake-tv.ts'

export const MINUTE = 60_000
export const DAY = 24 * 60

/** Tests count in minutes from when the TV was first switched on. */
export const at = (minutes: number) => Date.UTC(2024, 0, 1) + minutes * MINUTE
const minutesOf = (timeMs: number) => Math.round((timeMs - at(0)) / MINUTE)

export const named = (id: number, name: string, fields: Parameters<typeof service>[2] = {}) =>
  service(id, name, { number: `${id}`, pmtPid: 0x20 + id, ...fields })

export const HOME = multiplex(1, [named(1, 'One'), named(2, 'Two')])
export const AWAY = multiplex(2, [named(3, 'Three')])

export function show(id: number, title: string, from: number, to: number, more: Partial<GuideEvent> = {}): GuideEntry {
  return { id, eventId: id, title, startMs: at(from), durationMs: (to - from) * MINUTE, ...more }
}

/** A TV with four channels on three frequencies, and short ways to book on it. */
export class Recorder extends FakeTv {
  static async on(options: HostOptions = {}): Promise<Recorder> {
    const air = new Air({ 474: HOME, 490: AWAY, 506: multiplex(3, [named(4, 'Four')]) })
    const tv = new Recorder({ air, ...options })
    tv.tapes.reportEveryMs = 10 * MINUTE
    await tv.start()
    tv.viewer = tv.join({ role: 'live-tv' })
    await tv.time.pass(options.store ? 0 : SCAN_MS)
    return tv
  }

  /** Nobody watches, so that hours pass quickly. */
  static async idle(options?: HostOptions): Promise<Recorder> {
    const tv = await Recorder.on(options)
    await tv.viewer.call('power.set', { state: 'standby' })
    return tv
  }

  /** The power is cut now, and comes back then. */
  reboot(minutes: number, options: HostOptions = {}): Promise<Recorder> {
    this.tapes.reset()
    return Recorder.on({ air: this.air, store: this.store, wallMs: at(minutes), ...options })
  }

  until(minutes: number): Promise<void> {
    return this.time.pass(at(minutes) - this.time.wallMs)
  }

  async list(name: string, events: GuideEntry[]): Promise<void> {
    this.store.setEvents(await this.channel(name), events)
  }

  async signal(name: string, now: GuideEntry, next: GuideEntry): Promise<void> {
    const { originalNetworkId, transportStreamId, serviceId, tuning } = await this.channel(name)
    const route = this.tuners.routeAt((tuning?.frequencyHz ?? 0) / 1e6)
    const service = { originalNetworkId, transportStreamId, serviceId }
    for (const [slot, entry] of [
      ['now', now],
      ['next', next],
    ] as const) {
      const event = { ...entry, id: undefined }
      this.tell('parser.presentFollowing', { route, service, slot, event })
    }
    await this.time.pass()
  }

  async ask(name: string, request: Omit<BookingRequest, 'channel'> = {}, app = this.viewer) {
    return app.call('recordings.book', { channel: (await this.channel(name)).id, ...request })
  }

  async book(...request: Parameters<Recorder['ask']>): Promise<number> {
    const result = await this.ask(...request)
    if ('conflict' in result) throw new Error('The booking has a conflict')
    return result.recording.id
  }

  bookTime(name: string, from: number, to: number): Promise<number> {
    return this.book(name, { startMs: at(from), endMs: at(to) })
  }

  entries(): Promise<Recording[]> {
    return this.viewer.call('recordings.list', {})
  }

  /** Like `'stopped no-signal 10-20 25-30'`, with the minutes that are on its tape. */
  async outcome(id: number): Promise<string> {
    const entry = (await this.entries()).find((other) => other.id === id)
    const stretches = this.tapes.stretchesOf({ kind: 'recording', id })
    const spans = stretches.map(({ fromMs, toMs }) => `${minutesOf(fromMs)}-${minutesOf(toMs)}`)
    return [entry?.state, entry?.fault ?? [], ...spans].flat().join(' ')
  }
}
