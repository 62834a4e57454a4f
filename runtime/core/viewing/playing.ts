import type { Block, TrackView, Unavailable } from '../../protocol/viewing.ts'
import { NamedError } from '../../protocol/calls.ts'
import type { Scrambling } from '../../protocol/ci.ts'
import type { DecoderSetup, DecoderStatus } from '../../protocol/drivers.ts'
import type { Port } from '../port.ts'
import { whyUnavailable, type Clearance } from './availability.ts'
import type { Feed } from './feed.ts'
import type { Preferences } from './preferences.ts'
import { Subtitling } from './subtitling.ts'
import { offersOf, preferred, type Offer } from './tracks.ts'

const OVERDUE_MS = 4000
const WAITING = { video: 'waiting', audio: 'waiting' } as const

type Streams = Pick<DecoderSetup, 'pcrPid' | 'video' | 'audio'>

function pidsOf({ pcrPid, video, audio }: Streams): number[] {
  return [pcrPid, video?.pid, audio?.pid].filter((pid) => pid !== undefined)
}

/** One channel or item on one decoder, from a tune until the next. The decoder runs only while it has clearance. */
export class Playing {
  #streams: Streams = {}
  #feed: Feed
  #unwatch: () => void
  /** The viewer's own choices, which beat the preferences. */
  readonly #selected: Partial<Record<Offer['kind'], string | null>> = {}
  readonly #subtitling: Subtitling
  /** Of the decoder's start, while that runs. */
  #tag: number | undefined
  /** Into the decoder. */
  #route: number | undefined
  #clearance: Clearance = 'checking'
  #scrambling: Scrambling | undefined
  #status: Pick<DecoderStatus, 'video' | 'audio'> = WAITING
  #isOverdue = false
  #cancelOverdue: (() => void) | undefined
  readonly #subscriptions: (() => void)[]

  constructor(
    private readonly port: Port,
    private readonly decoder: number,
    feed: Feed,
    private readonly preferences: Preferences,
    private readonly changed: () => void,
  ) {
    this.#subtitling = new Subtitling(port, decoder, () => this.#review())
    this.#feed = feed
    this.#unwatch = feed.watch(() => this.#followFeed())
    this.#streams = this.#chooseStreams()
    this.#subscriptions = [
      port.on('decoder.changed', (status) => {
        if (status.tag !== this.#tag) return
        this.#status = status
        this.#review()
      }),
      preferences.on('changed', (changes) => {
        if ('audioLanguages' in changes || 'audioDescription' in changes) delete this.#selected.audio
        if (
          'subtitleLanguages' in changes ||
          changes.subtitles === false ||
          (changes.subtitles && !this.#selected.subtitle)
        )
          delete this.#selected.subtitle
        this.#followProgramme()
      }),
      port.on('drivers.restarted', () => {
        this.#route = this.#tag = undefined
        this.#status = WAITING
        this.#subtitling.stop()
        if (this.#clearance !== 'allowed') return
        this.#feed.close?.()
        this.#open()
      }),
    ]
    this.#timeFirstPicture()
  }

  get feed(): Feed {
    return this.#feed
  }

  /** The viewer's choice of tracks is kept. It waits for clearance again. */
  setFeed(feed: Feed): void {
    this.#leaveFeed()
    // A feed that drives the decoder takes it over, so that the picture stays until it has one of its own.
    if (!feed.flow) this.#stopDecoder()
    this.#feed = feed
    this.#unwatch = feed.watch(() => this.#followFeed())
    this.#timeFirstPicture()
  }

  get unavailable(): Unavailable | null {
    const { signal, scrambledPids, unavailable } = this.#feed
    if (unavailable !== undefined && this.#clearance === 'allowed') return unavailable
    return whyUnavailable({
      clearance: this.#clearance,
      signal,
      scrambledPids,
      scrambling: this.#scrambling,
      streams: this.#streams,
      decoder: this.#status,
      isOverdue: this.#isOverdue,
    })
  }

  get tracks(): TrackView[] {
    return this.#offers().map(({ id, kind, language, purpose }) => ({
      id,
      kind,
      language,
      purpose,
      isSelected: id === this.#choose(kind)?.id,
    }))
  }

  get scrambling(): Scrambling | undefined {
    return this.#scrambling
  }

  setScrambling(scrambling: Scrambling): void {
    this.#scrambling = scrambling
    this.#review()
  }

  get block(): Block | undefined {
    return typeof this.#clearance === 'object' ? this.#clearance : undefined
  }

  setClearance(clearance: Clearance): void {
    if (JSON.stringify(clearance) === JSON.stringify(this.#clearance)) return
    this.#closeFeed()
    this.#clearance = clearance
    this.#forgetOverdue()
    if (clearance === 'allowed') this.#open()
    else this.#stopDecoder()
    this.#timeFirstPicture()
    this.#review()
  }

  select(id: string | null): void {
    const kind = id === null ? 'subtitle' : this.#offers().find((offer) => offer.id === id)?.kind
    if (!kind) throw new NamedError('NotFoundError', 'The channel has no such track')
    this.#selected[kind] = id
    this.#followProgramme()
  }

  stop(): void {
    for (const unsubscribe of this.#subscriptions) unsubscribe()
    this.#leaveFeed()
    this.#stopDecoder()
  }

  #leaveFeed(): void {
    this.#unwatch()
    this.#forgetOverdue()
    this.#closeFeed()
    this.#clearance = 'checking'
  }

  #closeFeed(): void {
    this.#subtitling.stop()
    if (this.#route !== undefined) this.port.tell('demux.close', { route: this.#route })
    this.#route = undefined
    if (this.#clearance === 'allowed') this.#feed.close?.()
  }

  #stopDecoder(): void {
    if (this.#tag !== undefined) this.port.tell('decoder.stop', { decoder: this.decoder })
    this.#tag = undefined
    this.#status = WAITING
  }

  #open(): void {
    this.#feed.open?.(this.decoder)
    this.#start()
  }

  /** The decoder starts before the tuner has locked, so that the first key frame is not missed. */
  #start(): void {
    const { origin } = this.#feed
    if (!origin || this.#clearance !== 'allowed' || this.#route !== undefined) return
    const { decoder } = this
    const route = (this.#route = this.port.newId())
    if (this.#tag === undefined) {
      this.#tag = route
      this.#streams = this.#chooseStreams()
      this.port.tell('decoder.start', { decoder, tag: route, ...this.#streams })
    }
    this.port.tell('demux.open', { route, ...origin, pids: pidsOf(this.#streams), sink: 'decoder', decoder })
    this.#feed.flow?.(decoder)
  }

  #followFeed(): void {
    this.#start()
    this.#timeFirstPicture()
    this.#followProgramme()
  }

  #timeFirstPicture(): void {
    if (this.#feed.signal.state === 'locked') {
      this.#cancelOverdue ??= this.port.after(OVERDUE_MS, () => {
        this.#isOverdue = true
        this.changed()
      })
    } else {
      this.#forgetOverdue()
    }
  }

  #forgetOverdue(): void {
    this.#cancelOverdue?.()
    this.#cancelOverdue = undefined
    this.#isOverdue = false
  }

  #followProgramme(): void {
    const streams = this.#chooseStreams()
    const hasChanged = JSON.stringify(streams) !== JSON.stringify(this.#streams)
    this.#streams = streams
    if (hasChanged && this.#tag !== undefined) this.port.tell('decoder.update', { decoder: this.decoder, ...streams })
    if (hasChanged && this.#route !== undefined)
      this.port.tell('demux.setPids', { route: this.#route, pids: pidsOf(streams) })
    this.#review()
  }

  #offers(): Offer[] {
    const { found } = this.#subtitling
    return offersOf(
      (this.#feed.programme?.tracks ?? []).map((track) => ({
        ...track,
        subtitles: track.subtitles ?? found.get(track.pid),
      })),
    )
  }

  #choose(kind: Offer['kind']): Offer | undefined {
    if (this.#selected[kind] === null) return undefined
    const offers = this.#offers()
    const playingPid = kind === 'subtitle' ? undefined : this.#streams[kind]?.pid
    return (
      offers.find(({ id }) => id === this.#selected[kind]) ??
      preferred(offers, kind, this.preferences.tracks, playingPid)
    )
  }

  #chooseStreams(): Streams {
    const [video, audio] = [this.#choose('video'), this.#choose('audio')].map(
      (offer) => offer && { pid: offer.pid, codec: offer.codec },
    )
    return { pcrPid: this.#feed.programme?.pcrPid, video, audio }
  }

  /** Subtitles run only with a picture. Where none are signalled, the video is searched for captions. */
  #review(): void {
    const { origin, programme } = this.#feed
    const isSignalled = programme?.tracks.some(({ subtitles }) => subtitles?.length)
    const source = this.#choose('subtitle') ?? (isSignalled ? undefined : this.#streams.video)
    if (origin && source && !this.unavailable) this.#subtitling.read(origin, source)
    else this.#subtitling.stop()
    this.changed()
  }
}
