import { Emitter, NamedError } from '../../protocol/calls.ts'
import type { Channel } from '../../protocol/channels.ts'
import type { HostEvents } from '../../protocol/core.ts'
import type { SessionView, Unavailable } from '../../protocol/viewing.ts'
import type { Basis } from '../basis.ts'
import type { Lease } from '../resources/arbiter.ts'
import { MAIN_DECODER, MAIN_SESSION } from './main-picture.ts'
import { Planes } from './planes.ts'
import type { Preferences } from './preferences.ts'
import { Session, tuningFor, type Target } from './session.ts'
import type { Speaker } from './speaker.ts'
import type { Supplier, Supply } from './supply.ts'

export type VideoView = HostEvents['client.videoPlaced']['views'][number]

/** A frozen picture would pass for a working one. */
const BLANKED: (Unavailable | null)[] = ['weak-signal', 'scrambled', 'off-air', 'not-connected', 'input-failed']

function isWatchable(channel: Channel): boolean {
  return !channel.usesCa && channel.programme?.tracks.some((track) => track.kind === 'video') === true
}

interface ScreenEvents {
  /** Of any session. */
  changed: { session: Session }
  /** A change in a session that an app has opened. */
  further: { owner: number; view: SessionView }
  /** Any session has a tuner for a channel, with or without a picture. */
  playing: { session: Session; channel: Channel; lease: Lease }
  /** Follows each `playing`. */
  stopped: { session: Session }
  /** Any session is on an input's channel. */
  supplied: { session: Session; channel: Channel; supply: Supply }
  /** Follows each `supplied`. */
  released: { session: Session }
  /** A session shows other content, or may be about to. */
  vetting: { session: Session }
}

/** The sessions, and where each is seen and heard. */
export class Screen extends Emitter<ScreenEvents> {
  /** The main picture. It belongs to the screen, not to an app, so it plays on when an app ends. */
  readonly session: Session
  /** Plays the channels of inputs. */
  supplier: Supplier | undefined
  /** The further sessions, oldest first, each with the client that opened it. */
  readonly #owners = new Map<Session, number>()
  readonly #planes: Planes
  #lastId = MAIN_SESSION
  #foreground: { client?: number; views: VideoView[] } = { views: [] }

  constructor(
    private readonly basis: Pick<Basis, 'port' | 'boot' | 'arbiter' | 'channels' | 'settings'>,
    readonly preferences: Preferences,
    readonly speaker: Speaker,
  ) {
    super()
    this.#planes = new Planes(basis.port, basis.boot.hardware.display)
    this.session = this.#create(MAIN_SESSION)
  }

  get sessions(): Session[] {
    return [this.session, ...this.#owners.keys()]
  }

  /** The main session, and the client's own. */
  sessionsOf(client: number): Session[] {
    return this.sessions.filter((session) => this.#isOpenTo(client, session))
  }

  /** Another client's session is as unknown as one that never was. */
  getSession(client: number, id = MAIN_SESSION): Session {
    const session = this.sessionsOf(client).find((other) => other.id === id)
    if (!session) throw new NamedError('NotFoundError', 'There is no such session')
    return session
  }

  /** Nobody loses anything to a request that is refused. */
  open(owner: number, target: Target): Session {
    const { arbiter } = this.basis
    const claim = { use: 'live' } as const
    const tuning = tuningFor(target)
    if (!arbiter.decoders.within(claim).length) throw new NamedError('QuotaExceededError', 'Every decoder is in use')
    const isSupplied = 'channel' in target && target.channel.input
    if (!isSupplied && (!tuning || !arbiter.canAcquire(tuning, claim)))
      throw new NamedError('QuotaExceededError', 'Every tuner that could receive it is in use')
    const session = this.#create(++this.#lastId)
    this.#owners.set(session, owner)
    session.on('changed', (view) => this.emit('further', { owner, view }))
    session.tune(target)
    return session
  }

  /** The main session can be tuned again; a further one is over. */
  stop(session: Session): void {
    if (this.#owners.delete(session)) session.close()
    else session.stop()
  }

  closeAllOf(client: number): void {
    for (const [session, owner] of this.#owners) if (owner === client) this.stop(session)
  }

  watch(channel: Channel, session = this.session): void {
    const { channels, settings } = this.basis
    session.tune({ channel })
    if (session === this.session && channels.find(channel.id)) settings.set('lastChannel', channel.id)
  }

  /** Shows the last channel watched, or else the first listed one that is likely to have a picture. */
  resume(): void {
    const { channels, settings } = this.basis
    if (this.session.item?.outlastsApps) return
    const channel =
      channels.find(settings.get('lastChannel')) ??
      channels.broadcast.find((other) => !other.isHidden && isWatchable(other)) ??
      channels.all.find(({ isHidden }) => !isHidden)
    if (channel) this.watch(channel)
    else this.session.stop()
  }

  /** Puts pictures in the foreground app's views. Without one, the main picture fills the screen and others hide. */
  place(client: number | undefined, views: VideoView[]): void {
    this.#foreground = { client, views }
    this.#arrange()
  }

  /** 0 to 1, on top of the viewer's volume. */
  setGain(gain: number): void {
    this.speaker.setGain(gain)
  }

  #isOpenTo(client: number | undefined, session: Session): boolean {
    return session === this.session || this.#owners.get(session) === client
  }

  #create(id: number): Session {
    const session: Session = new Session(this.basis, this.preferences, id, (channel) =>
      this.supplier?.(channel, session),
    )
    session.on('changed', () => this.#arrange())
    session.on('changed', () => this.emit('changed', { session }))
    session.on('moved', () => this.#arrange())
    session.on('playing', (playing) => this.emit('playing', { session, ...playing }))
    session.on('supplied', (supplied) => this.emit('supplied', { session, ...supplied }))
    session.on('released', () => this.emit('released', { session }))
    session.on('resupplied', () => {
      this.#arrange()
      this.emit('changed', { session })
    })
    session.on('vetting', () => this.emit('vetting', { session }))
    session.on('stopped', () => this.emit('stopped', { session }))
    return session
  }

  #arrange(): void {
    const { client, views } = this.#foreground
    const { sessions } = this
    for (const session of sessions) {
      if (session.decoder === undefined) continue
      const view = views.find((other) => other.session === session.id && this.#isOpenTo(client, session))
      const isHidden = !view && session !== this.session
      const { unavailable, input } = session.view
      const blank = isHidden || (BLANKED.includes(unavailable) && !input?.isFrozen)
      const surface = view?.area ?? this.#planes.fullScreen
      this.#planes.set(session.decoder, { area: session.supply?.place(isHidden ? null : surface) ?? surface, blank })
    }
    this.speaker.listenTo(sessions.find(({ decoder }) => decoder !== undefined)?.decoder ?? MAIN_DECODER)
  }
}
