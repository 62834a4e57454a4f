import type { Block, TrackView, Unavailable } from '../../protocol/viewing.ts'
import { NamedError } from '../../protocol/calls.ts'
import type { Channel } from '../../protocol/channels.ts'
import type { Scrambling } from '../../protocol/ci.ts'
import type { DecoderSetup, DecoderStatus } from '../../protocol/drivers.ts'
import type { Programme } from '../../protocol/multiplex.ts'
import type { Port } from '../port.ts'
import type { Lease } from '../resources/arbiter.ts'
import { whyUnavailable, type Clearance } from './availability.ts'
import type { Preferences } from './preferences.ts'
import { Subtitling } from './subtitling.ts'
import { offersOf, preferred, type Offer } from './tracks.ts'

const OVERDUE_MS = 4000

type Streams = Pick<DecoderSetup, 'pcrPid' | 'video' | 'audio'>

function pidsOf({ pcrPid, video, audio }: Streams): number[] {
  return [pcrPid, video?.pid, audio?.pid].filter((pid) => pid !== undefined)
}

/** One channel on one decoder, from a tune until the next. The decoder runs only while it has clearance. */
export class Playing {
  #streams: Streams = {}
  #programme: Programme | undefined
  /** The viewer's own choices, which beat the preferences. */
  readonly #selected: Partial<Record<Offer['kind'], string | null>> = {}
  readonly #subtitling: Subtitling
  /** Into the decoder, while that runs. */
  #route: number | undefined
  #clearance: Clearance = 'checking'
  #scrambling: Scrambling | undefined
  #status: Pick<DecoderStatus, 'video' | 'audio'> = { video: 'waiting', audio: 'waiting' }
  #isOverdue = false
  #cancelOverdue: (() => void) | undefined
  readonly #subscriptions: (() => void)[]

  constructor(
    private readonly port: Port,
    private readonly decoder: number,
    private readonly channel: Channel,
    readonly lease: Lease,
    private readonly preferences: Preferences,
    private readonly changed: () => void,
  ) {
    this.#subtitling = new Subtitling(port, decoder, () => this.#review())
    this.#programme = this.#signalledProgramme() ?? channel.programme
    this.#streams = this.#chooseStreams()
    this.#subscriptions = [
      lease.receiver.on('signal', () => {
        this.#timeFirstPicture()
        this.#review()
      }),
      lease.receiver.on('multiplex', () => this.#followProgramme()),
      port.on('decoder.changed', (status) => {
        if (this.#route === undefined || status.tag !== this.#route) return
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
      port.on('drivers.restarted', () => this.#clearance === 'allowed' && this.#start()),
    ]
    this.#timeFirstPicture()
  }

  get unavailable(): Unavailable | null {
    const { signal, multiplex } = this.lease.receiver
    const scrambledPids = multiplex?.scrambledPids ?? []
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
    this.#clearance = clearance
    this.#forgetOverdue()
    if (clearance === 'allowed') this.#start()
    else this.#stopDecoding()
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
    this.#cancelOverdue?.()
    this.#stopDecoding()
    this.lease.release()
  }

  #stopDecoding(): void {
    this.#subtitling.stop()
    if (this.#route === undefined) return
    this.port.tell('demux.close', { route: this.#route })
    this.port.tell('decoder.stop', { decoder: this.decoder })
    this.#route = undefined
  }

  /** The decoder starts before the tuner has locked, so that the first key frame is not missed. */
  #start(): void {
    this.#subtitling.stop()
    const { decoder } = this
    const route = (this.#route = this.port.newId())
    this.#status = { video: 'waiting', audio: 'waiting' }
    this.port.tell('decoder.start', { decoder, tag: route, ...this.#streams })
    this.port.tell('demux.open', {
      route,
      tuner: this.lease.receiver.tuner,
      pids: pidsOf(this.#streams),
      sink: 'decoder',
      decoder,
    })
    this.#timeFirstPicture()
  }

  #timeFirstPicture(): void {
    if (this.lease.receiver.signal.state === 'locked') {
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

  #signalledProgramme(): Programme | undefined {
    return this.lease.receiver.multiplex?.services.find(({ serviceId }) => serviceId === this.channel.serviceId)
      ?.programme
  }

  #followProgramme(): void {
    this.#programme = this.#signalledProgramme() ?? this.#programme
    const streams = this.#chooseStreams()
    const hasChanged = JSON.stringify(streams) !== JSON.stringify(this.#streams)
    this.#streams = streams
    if (hasChanged && this.#route !== undefined) {
      this.port.tell('decoder.update', { decoder: this.decoder, ...streams })
      this.port.tell('demux.setPids', { route: this.#route, pids: pidsOf(streams) })
    }
    this.#review()
  }

  #offers(): Offer[] {
    const { found } = this.#subtitling
    return offersOf(
      (this.#programme?.tracks ?? []).map((track) => ({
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
    return { pcrPid: this.#programme?.pcrPid, video, audio }
  }

  /** Subtitles run only with a picture. Where none are signalled, the video is searched for captions. */
  #review(): void {
    const isSignalled = this.#programme?.tracks.some(({ subtitles }) => subtitles?.length)
    const source = this.#choose('subtitle') ?? (isSignalled ? undefined : this.#streams.video)
    if (source && !this.unavailable) this.#subtitling.read(this.lease.receiver.tuner, source)
    else this.#subtitling.stop()
    this.changed()
  }
}
