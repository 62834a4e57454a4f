import { NamedError } from '../../protocol/calls.ts'
import type { Channel } from '../../protocol/channels.ts'
import type { GuideEntry } from '../../protocol/guide.ts'
import { MAX_RECORDINGS_AT_ONCE } from '../../protocol/input-recording.ts'
import type { BookingRequest, Conflict, Recording, RecordingsSettings } from '../../protocol/recordings.ts'
import type { Basis } from '../basis.ts'
import { viewOf } from '../channels/channel-list.ts'
import type { Workshop } from './job.ts'
import { OPEN_ENDED_MS, episodeOf, findShowing, timesOf } from './programmes.ts'
import type { Scheduler } from './scheduler.ts'

const DAY_MS = 24 * 3_600_000
const MAX_LENGTH_MS = DAY_MS
const MAX_AHEAD_MS = 366 * DAY_MS
/** Of one app. */
const MAX_BOOKINGS = 500
const MAX_SHOWINGS = 100
/** For a programme that is on after its listed end. Its running status keeps the recording going from there. */
const OVERRUNNING_MS = 5 * 60_000
const DEFAULT_PADDING = { paddingBeforeMs: 60_000, paddingAfterMs: 3 * 60_000 }

type Slot = Pick<Recording, 'startMs' | 'endMs'>
export type Plan = Slot &
  Partial<Pick<Recording, 'event' | 'series' | 'description' | 'paddingBeforeMs' | 'paddingAfterMs'>> & {
    owner: string
    channel: Channel
    isInstant?: boolean
    /** Of its entry, if it is already booked. */
    id?: number
  }

/** Turns requests into entries, or says what is in their way. */
export class Bookings {
  constructor(
    private readonly workshop: Workshop & Pick<Basis, 'settings'>,
    private readonly scheduler: Scheduler,
  ) {}

  get padding(): Required<RecordingsSettings> {
    const { settings } = this.workshop
    return {
      paddingBeforeMs: settings.get('paddingBeforeMs') ?? DEFAULT_PADDING.paddingBeforeMs,
      paddingAfterMs: settings.get('paddingAfterMs') ?? DEFAULT_PADDING.paddingAfterMs,
    }
  }

  get pending(): Recording[] {
    return this.workshop.library.all.filter(({ state }) => state !== 'stopped')
  }

  async book(owner: string, request: BookingRequest): Promise<{ recording: Recording } | { conflict: Conflict }> {
    const { description, paddingBeforeMs, paddingAfterMs } = request
    const channel = this.workshop.channels.getTunable(request.channel)
    this.checkChannel(channel)
    const plan = {
      owner,
      channel,
      description,
      paddingBeforeMs,
      paddingAfterMs,
      ...(await this.#what(channel, request)),
    }
    this.#check(plan)
    const booked = this.findBooked(plan)
    if (booked) return { recording: booked }
    if (!this.hasRoom(owner)) throw new NamedError('QuotaExceededError', `An app may have ${MAX_BOOKINGS} bookings`)
    return this.rivalsOf(plan) ? { conflict: await this.describeConflict(plan) } : { recording: this.add(plan) }
  }

  checkChannel({ id, name }: Channel): void {
    if (!this.workshop.source.canRecord(id)) throw new NamedError('NotSupportedError', `${name} cannot be recorded`)
  }

  async findProgramme(channel: Channel, id: number): Promise<GuideEntry> {
    const { guide } = this.workshop
    const found = (await guide.events(channel, { fromMs: guide.clock.nowMs - DAY_MS })).find((event) => event.id === id)
    if (!found) throw new NamedError('NotFoundError', `There is no such programme on ${channel.name}`)
    return found
  }

  hasRoom(owner: string): boolean {
    return this.pending.filter((entry) => entry.owner === owner).length < MAX_BOOKINGS
  }

  /** The app's own booking of the same thing. */
  findBooked({ owner, channel, event, startMs, endMs }: Plan): Recording | undefined {
    return this.pending.find((entry) => {
      if (entry.owner !== owner || entry.channel.id !== channel.id) return false
      return event && entry.event
        ? findShowing(event, [entry.event])
        : entry.startMs === startMs && entry.endMs === endMs
    })
  }

  /** Those that leave it no tuner, or no session of its input, at some moment. Padding does not count, since it gives way. */
  rivalsOf(plan: Slot & Pick<Plan, 'channel' | 'id'>): Recording[] | undefined {
    const { guide, source } = this.workshop
    const fromMs = Math.max(plan.startMs, guide.clock.nowMs)
    const overlapping = this.pending.filter(
      ({ id, startMs, endMs }) => id !== plan.id && startMs < plan.endMs && endMs > fromMs,
    )
    for (const atMs of new Set([fromMs, ...overlapping.map(({ startMs }) => Math.max(startMs, fromMs))])) {
      const running = overlapping.filter(({ startMs, endMs }) => startMs <= atMs && endMs > atMs)
      if (running.length >= MAX_RECORDINGS_AT_ONCE) return running
      const rivals = running.filter(({ channel }) => source.competes(channel.id, plan.channel.id))
      if (!source.fits([...rivals, plan].map(({ channel }) => channel.id))) return rivals
    }
    return undefined
  }

  async describeConflict(plan: Plan): Promise<Conflict> {
    const { guide, channels, source } = this.workshop
    const rivals = this.rivalsOf(plan) ?? []
    const episode = plan.event && episodeOf(plan.event)
    const title = plan.event?.title
    const found = episode && title ? await guide.search(channels.all, title, {}, MAX_SHOWINGS) : []
    const other = found
      .filter(({ event }) => episodeOf(event) === episode && event.startMs > guide.clock.nowMs)
      .sort((a, b) => a.event.startMs - b.event.startMs)
      .flatMap(({ service, event }) => channels.withTriplet(service).map((channel) => ({ channel, event })))
      .find(({ channel, event }) => source.canRecord(channel.id) && !this.rivalsOf({ channel, ...timesOf(event) }))
    return { with: rivals, ...(other && { otherShowing: { channel: other.channel.id, event: other.event } }) }
  }

  add({ owner, channel, event, series, startMs, endMs, isInstant = false, ...given }: Plan): Recording {
    const { library } = this.workshop
    const { id, name, number } = viewOf(channel)
    // Times that were spelt out are meant as they are.
    const padding = event ? this.padding : { paddingBeforeMs: 0, paddingAfterMs: 0 }
    const recording: Recording = {
      id: library.newId(),
      owner,
      channel: { id, name, number },
      title: event?.title ?? name,
      description: given.description ?? event?.summary ?? event?.description ?? '',
      event,
      ratings: event?.ratings ?? [],
      startMs,
      endMs,
      paddingBeforeMs: given.paddingBeforeMs ?? (isInstant ? 0 : padding.paddingBeforeMs),
      paddingAfterMs: given.paddingAfterMs ?? padding.paddingAfterMs,
      series,
      state: 'scheduled',
      sizeBytes: 0,
      durationMs: 0,
      resumeMs: 0,
      isWatched: false,
      isProtected: false,
    }
    library.add(recording)
    this.scheduler.add(recording.id, isInstant)
    return recording
  }

  async #what(channel: Channel, request: BookingRequest): Promise<Omit<Plan, 'owner' | 'channel'>> {
    const { guide } = this.workshop
    const { program, startMs, endMs } = request
    if (program !== undefined) {
      const event = await this.findProgramme(channel, program)
      const times = timesOf(event)
      return { event, startMs: startMs ?? times.startMs, endMs: endMs ?? times.endMs }
    }
    if (endMs !== undefined)
      return { startMs: startMs ?? Math.min(guide.clock.nowMs, endMs - 1), endMs, isInstant: startMs === undefined }
    if (startMs !== undefined) return { startMs, endMs: Math.max(startMs, guide.clock.nowMs) + MAX_LENGTH_MS }
    const { now } = await guide.nowNext(channel)
    const { nowMs } = guide.clock
    if (!now) return { startMs: nowMs, endMs: nowMs + OPEN_ENDED_MS, isInstant: true }
    const times = timesOf(now)
    const isTimely = times.startMs <= nowMs && nowMs - times.startMs < MAX_LENGTH_MS / 2
    const fromMs = isTimely ? times.startMs : nowMs
    const toMs = Math.min(
      Math.max(times.endMs, nowMs + (times.endMs > nowMs ? 0 : OVERRUNNING_MS)),
      fromMs + MAX_LENGTH_MS,
    )
    return { event: now, startMs: fromMs, endMs: toMs, isInstant: true }
  }

  #check({ startMs, endMs }: Slot): void {
    const { nowMs, view } = this.workshop.guide.clock
    if (endMs <= startMs) throw new NamedError('InvalidStateError', 'The end is not after the start')
    if (endMs <= nowMs) throw new NamedError('InvalidStateError', 'The end is already past')
    if (endMs - Math.max(startMs, nowMs) > MAX_LENGTH_MS)
      throw new NamedError('QuotaExceededError', 'A recording may be 24 hours long')
    if (startMs > nowMs + MAX_AHEAD_MS && view.source !== 'unknown')
      throw new NamedError('QuotaExceededError', 'A booking may be a year ahead')
  }
}
