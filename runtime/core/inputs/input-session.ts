import { Emitter, NamedError } from '../../protocol/calls.ts'
import type { Channel } from '../../protocol/channels.ts'
import type { Rectangle } from '../../protocol/drivers.ts'
import type { InputConditions, InputOrder, InputReport, InputRequest } from '../../protocol/inputs.ts'
import type { Rating } from '../../protocol/tables.ts'
import type { SessionView } from '../../protocol/viewing.ts'
import type { Basis } from '../basis.ts'
import type { Client } from '../clients/clients.ts'
import type { Clock } from '../clock.ts'
import type { Deck } from '../playback/deck.ts'
import type { Clearance } from '../viewing/availability.ts'
import type { Feed } from '../viewing/feed.ts'
import type { Screen } from '../viewing/screen.ts'
import type { Session } from '../viewing/session.ts'
import type { Supply, SupplyEvents } from '../viewing/supply.ts'
import { asWritten } from './catalogue.ts'
import { AppDeck, StreamDeck } from './decks.ts'
import type { Inputs } from './inputs.ts'
import { Picture } from './picture.ts'
import { ratingsOf } from './ratings.ts'
import { Requests } from './requests.ts'

const NOTHING_SAID: InputReport = {
  unavailable: null,
  isFrozen: false,
  tracks: null,
  audioPresentations: [],
  signalStrength: 100,
  rating: null,
  layout: null,
  hasOverlay: false,
  keys: [],
  timeShift: null,
}

export interface Studio {
  basis: Pick<Basis, 'port' | 'clients'>
  screen: Screen
  clock: Clock
  inputs: Inputs
}

/** One tune to an input's channel. Nothing here waits for the app, so the viewer can always go on. */
export class InputSession extends Emitter<SupplyEvents> implements Supply {
  readonly id: number
  readonly picture: Picture
  readonly requests: Requests
  client: Client | undefined
  #report = NOTHING_SAID
  #content: InputConditions['content'] = 'checking'
  #surface: Rectangle | null = null
  #toldConditions = ''
  #appDeck: AppDeck | undefined
  #streamDeck: StreamDeck | undefined
  readonly #cancellers: (() => void)[]

  constructor(
    private readonly studio: Studio,
    readonly app: string,
    private readonly channel: Channel,
    readonly viewing: Session,
  ) {
    super()
    const { basis, screen, inputs } = studio
    const { url, headers } = channel.input ?? {}
    this.id = basis.port.newId()
    this.requests = new Requests(basis.port)
    this.picture = new Picture(basis.port, inputs, app)
    if (url) this.picture.show({ type: 'url', url, headers })
    this.#cancellers = [
      this.picture.on('fed', () => this.emit('fed', null)),
      this.picture.on('changed', () => this.#changed()),
      screen.speaker.on('changed', () => this.#tellConditions()),
      screen.preferences.on('changed', () => this.#tellConditions()),
    ]
    if (!url || inputs.registry.get(app)?.hasSessions)
      this.#cancellers.push(inputs.apps.hold(app, (client) => this.#meet(client)))
  }

  get feed(): Feed {
    return this.picture.feed
  }

  get deck(): Deck | undefined {
    if (this.#appDeck) return this.#appDeck
    const { stream } = this.picture
    if (!stream?.programme || stream.failure) return undefined
    if (this.#streamDeck?.stream !== stream)
      this.#streamDeck = new StreamDeck(stream, this.studio.clock, () => this.#moved())
    return this.#streamDeck
  }

  get ratings(): Rating[] {
    return [this.channel.input?.rating, this.viewing.channel?.input?.rating, this.#report.rating].flatMap(ratingsOf)
  }

  /** Whether what the app draws may be seen. */
  get showsOverlay(): boolean {
    return this.#content === 'allowed' && (this.#report.hasOverlay || this.picture.type === 'drawn')
  }

  describe(view: SessionView): SessionView {
    const { unavailable, isFrozen, tracks, audioPresentations, signalStrength, keys } = this.#report
    const isAllowed = this.#content === 'allowed'
    const withheld = view.block ? 'blocked' : 'tuning'
    return {
      ...view,
      unavailable: isAllowed ? (unavailable ?? this.picture.whyUnavailable(view.unavailable)) : withheld,
      signalStrength,
      tracks: tracks ?? this.picture.tracks(view.tracks),
      input: { app: this.app, isFrozen, audioPresentations, keys: isAllowed ? keys : [] },
    }
  }

  place(surface: Rectangle | null): Rectangle | undefined {
    this.#surface = surface
    this.#tellConditions()
    const { layout } = this.#report
    if (!surface || !layout) return undefined
    return {
      x: surface.x + Math.floor(layout.x * surface.width),
      y: surface.y + Math.floor(layout.y * surface.height),
      width: Math.ceil(layout.width * surface.width),
      height: Math.ceil(layout.height * surface.height),
    }
  }

  selectTrack(track: string | null): boolean {
    const { tracks } = this.#report
    if (!tracks) return this.picture.selectTrack(track)
    const kind = track === null ? 'subtitle' : tracks.find(({ id }) => id === track)?.kind
    if (!kind) throw new NamedError('NotFoundError', 'The channel has no such track')
    this.#order({ type: 'selectTrack', track })
    this.take({
      tracks: tracks.map((other) => (other.kind === kind ? { ...other, isSelected: other.id === track } : other)),
    })
    return true
  }

  selectAudioPresentation(presentation: string): void {
    const offered = this.#report.audioPresentations
    if (!offered.some(({ id }) => id === presentation))
      throw new NamedError('NotFoundError', 'The channel has no such audio presentation')
    this.#order({ type: 'selectAudioPresentation', presentation })
    this.take({ audioPresentations: offered.map((other) => ({ ...other, isSelected: other.id === presentation })) })
  }

  sendKey(key: string, isRepeat: boolean): void {
    if (this.client && this.#content === 'allowed' && this.#report.keys.includes(key))
      this.studio.basis.clients.send(this.client.client, 'key', { key, isRepeat, isLongPress: false })
  }

  request({ kind, name, data }: InputRequest): Promise<{ data?: unknown }> {
    if (!this.client) throw new NamedError('InvalidStateError', "The input's app has no session")
    return this.requests.open((request) => this.#order({ type: 'request', request, kind, name, data }))
  }

  setClearance(clearance: Clearance): void {
    const content = typeof clearance === 'object' ? 'blocked' : clearance
    if (content === this.#content) return
    this.#content = content
    this.#tellConditions()
  }

  take(changes: Partial<InputReport>): void {
    const wasFrozen = this.#report.isFrozen
    const { timeShift, isFrozen } = (this.#report = { ...this.#report, ...changes })
    if (!timeShift) this.#appDeck = undefined
    else if (!this.#appDeck) this.#appDeck = new AppDeck(timeShift, (order) => this.#moved(order))
    else if (changes.timeShift) this.#appDeck.state = timeShift
    if (isFrozen !== wasFrozen) this.picture.stream?.move(isFrozen ? 0 : 1)
    if ('rating' in changes) this.viewing.vet()
    this.#changed()
  }

  release(): void {
    this.#order({ type: 'release' })
    this.client = undefined
    this.requests.abort()
    this.picture.stop()
    for (const cancel of this.#cancellers) cancel()
  }

  get #conditions(): InputConditions {
    const { speaker, preferences } = this.studio.screen
    const { volume, muted } = speaker.sound
    return {
      surface: this.#surface,
      volume: muted ? 0 : volume / 100,
      captions: preferences.tracks.subtitles,
      content: this.#content,
      playback: this.picture.playback,
    }
  }

  #meet(client: Client | undefined): void {
    this.client = client
    if (client) {
      const conditions = this.#conditions
      this.#toldConditions = JSON.stringify(conditions)
      return this.#order({ type: 'tune', channel: asWritten(this.channel), conditions })
    }
    this.requests.abort()
    // Its rating outlives it, as its URL does.
    this.take({ ...NOTHING_SAID, rating: this.#report.rating })
    this.picture.loseApp()
  }

  #moved(order?: InputOrder): void {
    if (order) this.#order(order)
    this.emit('moved', null)
    this.#changed()
  }

  #changed(): void {
    this.#tellConditions()
    this.emit('changed', null)
  }

  #tellConditions(): void {
    const conditions = this.#conditions
    const json = JSON.stringify(conditions)
    if (json !== this.#toldConditions) this.#order({ type: 'conditions', conditions })
    this.#toldConditions = json
  }

  #order(order: InputOrder): void {
    if (this.client) this.studio.basis.clients.send(this.client.client, 'inputOrder', { session: this.id, ...order })
  }
}
