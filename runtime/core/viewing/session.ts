import { Emitter, NamedError } from '../../protocol/calls.ts'
import type { Channel } from '../../protocol/channels.ts'
import type { Scrambling } from '../../protocol/ci.ts'
import type { Tuning } from '../../protocol/drivers.ts'
import { tuningOf } from '../../protocol/tuning.ts'
import type { SessionView } from '../../protocol/viewing.ts'
import type { Basis } from '../basis.ts'
import { viewOf } from '../channels/channel-list.ts'
import type { Lease } from '../resources/arbiter.ts'
import type { Grant } from '../resources/pool.ts'
import type { Clearance } from './availability.ts'
import { liveFeed, type Content, type Feed, type Item } from './feed.ts'
import { MAIN_DECODER, MAIN_SESSION } from './main-picture.ts'
import { awaitPicture } from './picture.ts'
import { Playing } from './playing.ts'
import type { Preferences } from './preferences.ts'
import { Seeking } from './seeking.ts'
import type { Supply } from './supply.ts'

const WORTH_RETUNING: SessionView['unavailable'][] = ['weak-signal', 'not-connected', 'input-failed']

interface Frequency {
  tuning: Tuning
  serviceId?: number
}

export type Target = { channel: Channel } | Frequency | { item: Item }

type State =
  | { is: 'stopped' }
  | { is: 'waiting'; target: Target }
  | { is: 'seeking'; target: Frequency; work: Seeking; lease: Lease }
  | { is: 'showing'; target: { item: Item }; work: Playing }
  | { is: 'supplied'; target: { channel: Channel }; work: Playing; supply: Supply }
  /** `reception` counts along the channel's frequencies; `failures` are those tried since one last worked. */
  | { is: 'playing'; target: { channel: Channel }; work: Playing; lease: Lease; reception: number; failures: number }

export function tuningFor(target: Target, reception = 0): Tuning | undefined {
  if ('tuning' in target) return target.tuning
  if ('item' in target) return undefined
  const { receptions } = target.channel
  return receptions[reception % receptions.length]
}

interface SessionEvents {
  changed: SessionView
  /** To another decoder. */
  moved: null
  playing: { channel: Channel; lease: Lease }
  /** Follows each `playing`, while the lease is still held. */
  stopped: null
  supplied: { channel: Channel; supply: Supply }
  /** Follows each `supplied`. */
  released: null
  /** Its supply has changed, perhaps in what the view does not hold. */
  resupplied: null
  /** Parental control is to judge its content again. */
  vetting: null
}

/** A viewing session: a decoder, and the channel or item that it shows. */
export class Session extends Emitter<SessionEvents> {
  #state: State = { is: 'stopped' }
  /** Kept from one channel to the next, and while it waits for a tuner. */
  #decoder: Grant | undefined
  /** Counts the times that it was sent somewhere else, or stopped. */
  #errand = 0
  #published = ''
  readonly #subscriptions: (() => void)[]

  constructor(
    private readonly basis: Pick<Basis, 'port' | 'arbiter' | 'channels'>,
    private readonly preferences: Preferences,
    readonly id: number,
    private readonly supplyOf?: (channel: Channel) => Supply | undefined,
  ) {
    super()
    const { arbiter, channels } = basis
    this.#subscriptions = [
      channels.on('changed', () => {
        const { target } = this
        if (target && 'channel' in target) target.channel = channels.find(target.channel.id) ?? target.channel
        if (this.supply) this.vet()
        this.#publish()
      }),
      arbiter.on('changed', () => {
        if (this.#state.is === 'waiting') this.#play(this.#state.target)
      }),
    ]
  }

  get target(): Target | undefined {
    return this.#state.is === 'stopped' ? undefined : this.#state.target
  }

  get channel(): Channel | undefined {
    const { target } = this
    return target && 'channel' in target ? target.channel : undefined
  }

  get item(): Item | undefined {
    const { target } = this
    return target && 'item' in target ? target.item : undefined
  }

  /** While it is on an input's channel. */
  get supply(): Supply | undefined {
    return this.#state.is === 'supplied' ? this.#state.supply : undefined
  }

  get feed(): Feed | undefined {
    return this.#playing?.feed
  }

  /** Undefined for live TV. */
  get content(): Content | undefined {
    return this.#playing?.feed.content
  }

  /** Also the number of its video plane. */
  get decoder(): number | undefined {
    return this.#decoder?.unit
  }

  /** The parser's route for the multiplex being watched. */
  get route(): number | undefined {
    return this.#lease?.receiver.route
  }

  get view(): SessionView {
    const { channel, target } = this
    const state = this.#state
    const receiver = this.#lease?.receiver
    const tuning = receiver?.tuning ?? (target && tuningFor(target))
    const { scrambling, block } = this.#playing ?? {}
    const recording = this.item?.feed.content?.recording
    const view: SessionView = {
      id: this.id,
      channel: channel ? viewOf(channel) : null,
      unavailable: state.is === 'waiting' ? 'no-tuner' : (this.#work?.unavailable ?? null),
      signalStrength: receiver?.signal.strength ?? 0,
      tracks: this.#playing?.tracks ?? [],
      tuner: receiver?.tuner ?? null,
      tuning: tuning ? tuningOf(tuning) : null,
      ...(scrambling && { scrambling }),
      ...(recording && { recording: recording.id }),
      ...(block && { block }),
    }
    return this.supply?.describe(view) ?? view
  }

  tune(target: Target): void {
    const isSame = 'channel' in target && target.channel.id === this.channel?.id
    if (!isSame) this.#errand++
    if (!isSame || WORTH_RETUNING.includes(this.view.unavailable)) this.#play({ ...target })
  }

  /** Shows its channel from another feed, and keeps the tuner. Undefined goes back to the tuner's own. */
  shift(feed: Feed | undefined): void {
    if (this.#state.is !== 'playing') return
    const { work, target, lease } = this.#state
    work.setFeed(feed ?? liveFeed(target.channel, lease.receiver))
    this.vet()
    this.#review()
  }

  /** To be called before other content is shown. */
  vet(): void {
    this.emit('vetting', null)
  }

  selectTrack(id: string | null): void {
    if (!this.#playing) throw new NamedError('InvalidStateError', 'No channel is playing')
    if (!this.supply?.selectTrack(id)) this.#playing.select(id)
  }

  /** It is forgotten when the channel stops playing. */
  setScrambling(scrambling: Scrambling): void {
    if (this.#state.is === 'playing') this.#state.work.setScrambling(scrambling)
  }

  /** All that it plays waits for this. */
  setClearance(clearance: Clearance): void {
    this.supply?.setClearance(clearance)
    this.#playing?.setClearance(clearance)
  }

  stop(): void {
    this.#errand++
    this.#halt()
    this.#takeDecoder(undefined)
    this.#publish()
  }

  /** Stops it for good. */
  close(): void {
    for (const unsubscribe of this.#subscriptions) unsubscribe()
    this.stop()
  }

  awaitPicture(): Promise<void> {
    const errand = this.#errand
    return awaitPicture(this.basis.port, this, () => this.target !== undefined && errand === this.#errand)
  }

  get #work(): Playing | Seeking | undefined {
    return 'work' in this.#state ? this.#state.work : undefined
  }

  get #playing(): Playing | undefined {
    const work = this.#work
    return work instanceof Playing ? work : undefined
  }

  get #lease(): Lease | undefined {
    return 'lease' in this.#state ? this.#state.lease : undefined
  }

  #halt(): void {
    const [work, lease, supply] = [this.#work, this.#lease, this.supply]
    const wasPlaying = this.#state.is === 'playing'
    this.#state = { is: 'stopped' }
    if (wasPlaying) this.emit('stopped', null)
    if (supply) this.emit('released', null)
    supply?.release()
    work?.stop()
    lease?.release()
  }

  #takeDecoder(decoder: Grant | undefined): void {
    if (decoder === this.#decoder) return
    this.#decoder?.release()
    this.#decoder = decoder
    this.emit('moved', null)
  }

  /** It says nothing yet: the arbiter's next change follows at once, and may find it other hardware. */
  #lose(resource: 'tuner' | 'decoder'): void {
    const { target } = this
    this.#halt()
    if (target) this.#state = { is: 'waiting', target }
    if (resource === 'decoder') this.#takeDecoder(undefined)
  }

  #play(target: Target, reception = 0, failures = 0): void {
    const { port, arbiter } = this.basis
    const claim = { use: 'live', isMain: this.id === MAIN_SESSION } as const
    const preferred = claim.isMain ? MAIN_DECODER : undefined
    this.#halt()
    this.#takeDecoder(
      this.#decoder ?? arbiter.decoders.acquire({ ...claim, onLost: () => this.#lose('decoder') }, preferred),
    )
    const { decoder } = this
    const tuning = tuningFor(target, reception)
    const lease =
      tuning && decoder !== undefined && arbiter.acquire(tuning, { ...claim, onLost: () => this.#lose('tuner') })
    // A review may move on to another frequency, which must wait until all have heard of this one.
    let isAnnounced = false
    const review = (): void => void (isAnnounced && this.#review())
    const supply =
      'channel' in target && target.channel.input && decoder !== undefined && this.supplyOf?.(target.channel)
    if (supply) this.#takeSupply(target, supply, new Playing(port, decoder, supply.feed, this.preferences, review))
    else if ('item' in target && decoder !== undefined) {
      const work = new Playing(port, decoder, target.item.feed, this.preferences, review)
      this.#state = { is: 'showing', target, work }
      this.vet()
    } else if (!lease || 'item' in target) this.#state = { is: 'waiting', target }
    else if ('tuning' in target)
      this.#state = { is: 'seeking', target, lease, work: new Seeking(port, lease, target.serviceId, review) }
    else {
      const work = new Playing(port, decoder, liveFeed(target.channel, lease.receiver), this.preferences, review)
      this.#state = { is: 'playing', target, work, lease, reception, failures }
      this.emit('playing', { channel: target.channel, lease })
    }
    isAnnounced = true
    this.#review()
  }

  #takeSupply(target: { channel: Channel }, supply: Supply, work: Playing): void {
    const follow = (): void => {
      this.#publish()
      this.emit('resupplied', null)
    }
    this.#state = { is: 'supplied', target, work, supply }
    supply.on('changed', follow)
    supply.on('fed', () => {
      work.setFeed(supply.feed)
      this.vet()
      follow()
    })
    this.emit('supplied', { channel: target.channel, supply })
  }

  #review(): void {
    const state = this.#state
    if (state.is === 'seeking' && state.work.found) {
      const { multiplex, service } = state.work.found
      return this.#play({ channel: this.basis.channels.identify(state.target.tuning, multiplex, service) })
    }
    if (state.is !== 'playing') return this.#publish()
    const { unavailable } = state.work
    if (!unavailable || unavailable === 'audio-only') state.failures = 0
    const frequencies = state.target.channel.receptions.length
    if (unavailable !== 'weak-signal' || frequencies < 2 || state.failures >= frequencies) return this.#publish()
    // When each of several frequencies has failed it goes back to the best, and waits there.
    const failures = state.failures + 1
    this.#play(state.target, failures < frequencies ? state.reception + 1 : 0, failures)
  }

  #publish(): void {
    const view = this.view
    const json = JSON.stringify(view)
    if (json === this.#published) return
    this.#published = json
    this.emit('changed', view)
  }
}
