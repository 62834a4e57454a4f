import type { CueSelection, CuesHostEvents, SectionFilter } from '../../protocol/cues.ts'
import type { Basis } from '../basis.ts'
import type { Feed } from '../viewing/feed.ts'
import type { Session } from '../viewing/session.ts'
import { Schedule } from './schedule.ts'
import { Splices } from './splices.ts'
import { StreamEventCues } from './stream-events.ts'
import { broadcastOf, pictureTimeOf } from './substitute.ts'

/** DSM-CC descriptors, DSM-CC of any kind, and SCTE 35. */
const CUE_STREAM_TYPES = [0x0c, 0x0d, 0x86]
const LAST_SIGNALLING_PID = 0x1f
const ATSC_BASE_PID = 0x1ffb

/** The multiplex's own tables, and the service's data; never another service's. */
export function mayFilter(feed: Feed | undefined, pid: number): boolean {
  if (pid <= LAST_SIGNALLING_PID || pid === ATSC_BASE_PID) return true
  return feed?.programme?.tracks.some((track) => track.pid === pid && track.kind === 'data') ?? false
}

interface Cues {
  schedule: Schedule
  splices: Splices
  streamEvents: StreamEventCues
}

/** What one app hears of one session. It hears nothing while parental control blocks that. */
export class Listener {
  wantsCues = false
  /** By the app's ids. The parser has others, which are never used again, so that a new filter starts afresh. */
  readonly filters = new Map<number, SectionFilter & { id: number }>()
  #cues: Cues
  /** Names the channel and where its packets come from. */
  #source = ''
  #selection: CueSelection | undefined
  #watched: { feed: Feed; unwatch(): void } | undefined
  readonly #subscriptions: (() => void)[]

  constructor(
    private readonly basis: Pick<Basis, 'port' | 'clients'>,
    readonly client: number,
    readonly session: Session,
  ) {
    const { port } = basis
    this.#cues = this.#startCues()
    this.#subscriptions = [
      session.on('changed', () => this.review()),
      session.on('vetting', () => this.review()),
      port.on('cues.received', (received) => this.#take(received)),
      port.on('drivers.restarted', () => {
        this.#selection = undefined
        // Once the tuners have been tuned again.
        port.after(0, () => this.review())
      }),
    ]
  }

  /** To be called after a change in what the app wants. */
  review(): void {
    const { port } = this.basis
    const { channel, view } = this.session
    const isWanted = (this.wantsCues || this.filters.size > 0) && view.unavailable !== 'blocked'
    const feed = isWanted ? broadcastOf(this.session) : undefined
    this.#watch(feed)
    const origin = feed?.origin
    const source = JSON.stringify([channel?.id, origin, this.wantsCues])
    if (source !== this.#source) {
      this.#source = source
      this.#stopReading()
      this.#cues.schedule.cancel(() => true)
      this.#cues = this.#startCues()
    }
    const tracks = (this.wantsCues && feed?.programme?.tracks) || []
    const cuePids = tracks.filter(({ streamType }) => CUE_STREAM_TYPES.includes(streamType)).map(({ pid }) => pid)
    const filters = [...this.filters.values()].filter(({ pid }) => mayFilter(feed, pid))
    if (!origin || (!cuePids.length && !filters.length)) return this.#stopReading()
    const before = this.#selection
    const selection = (this.#selection = { route: before?.route ?? port.newId(), cuePids, filters })
    if (!before) port.tell('cues.start', { ...selection, origin })
    else if (JSON.stringify(before) !== JSON.stringify(selection)) port.tell('cues.select', selection)
  }

  close(): void {
    for (const unsubscribe of this.#subscriptions) unsubscribe()
    this.wantsCues = false
    this.filters.clear()
    this.review()
  }

  #startCues(): Cues {
    const { port, clients } = this.basis
    const schedule = new Schedule(
      port,
      () => pictureTimeOf(port, this.session),
      (notice, key) => {
        if (notice.phase === 'due') streamEvents.noteSent(key)
        if (this.wantsCues) clients.send(this.client, 'cue', { ...notice, session: this.session.id })
      },
    )
    const streamEvents = new StreamEventCues(schedule)
    return { schedule, streamEvents, splices: new Splices(schedule) }
  }

  #watch(feed: Feed | undefined): void {
    if (feed === this.#watched?.feed) return
    this.#watched?.unwatch()
    this.#watched = feed && { feed, unwatch: feed.watch(() => this.review()) }
  }

  #stopReading(): void {
    if (this.#selection) this.basis.port.tell('cues.stop', { route: this.#selection.route })
    this.#selection = undefined
  }

  #take({ route, events }: CuesHostEvents['cues.received']): void {
    if (route !== this.#selection?.route) return
    for (const event of events) {
      if (event.type === 'cue') this.#cues.splices.take(event, this.basis.port.monotonicMs)
      else if (event.type === 'streamEvents') this.#cues.streamEvents.take(event)
      else this.#passSection(event.id, event.data)
    }
  }

  #passSection(filterId: number, data: string): void {
    for (const [id, filter] of this.filters)
      if (filter.id === filterId) this.basis.clients.send(this.client, 'section', { id, data })
  }
}
