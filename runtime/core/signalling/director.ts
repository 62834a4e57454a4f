// The life cycle of the apps that come with the broadcast (ETSI TS 102 809 §5.2). One runs at a time.

import { NamedError } from '../../protocol/calls.ts'
import type { Tuning } from '../../protocol/drivers.ts'
import { BROADCAST_ID_PREFIX, CONTROL_CODES } from '../../protocol/signalling.ts'
import type { ApplicationEntry, BroadcastOrder, LaunchDetails } from '../../protocol/signalling.ts'
import type { Triplet } from '../../protocol/tables.ts'
import type { Unavailable } from '../../protocol/viewing.ts'
import type { AppStage } from '../apps/start.ts'
import type { Basis } from '../basis.ts'
import type { Client } from '../clients/clients.ts'
import { Clip } from '../media/clip.ts'
import type { Lease } from '../resources/arbiter.ts'
import type { Screen } from '../viewing/screen.ts'
import type { Signalled } from './signalled.ts'

/** How long an app that may live on waits, unseen, for the next service's AIT. */
const AIT_WAIT_MS = 10_000
const NOT_CLEARED: (Unavailable | null)[] = ['tuning', 'weak-signal', 'no-tuner', 'blocked']

interface Candidate extends LaunchDetails {
  id: string
  isAutostart: boolean
}

interface Run {
  app: Candidate
  turn: number
  /** Whether the channel on the screen has signalled it. */
  isConfirmed: boolean
  /** The viewer asked for it, so it gets the screen as it arrives. */
  isWanted: boolean
  /** The parser's route on which it was last signalled. */
  route?: number
  client?: Client
}

/** The Yagi packages that may run, highest priority first. */
function candidatesOf(entries: ApplicationEntry[]): Candidate[] {
  return entries
    .flatMap(({ launch, controlCode, organisationId, applicationId }) => {
      const isAutostart = controlCode === CONTROL_CODES.autostart
      if (!launch?.sources.length || !(isAutostart || controlCode === CONTROL_CODES.present)) return []
      return { ...launch, id: `${BROADCAST_ID_PREFIX}${organisationId}.${applicationId}`, isAutostart }
    })
    .sort((a, b) => b.priority - a.priority)
}

/** Decides which app runs, and tells the host. */
export class Director {
  #run: Run | undefined
  #channel: string | undefined
  #candidates: Candidate[] = []
  /** The apps that have ended during this visit to the channel. They do not start by themselves again. */
  readonly #ended = new Map<string, { hasFailed: boolean; version: number }>()
  #stopWaiting: (() => void) | undefined
  #reception: BroadcastOrder['reception'] = null
  #ordered = 'null'
  #lastPlayed: { service: Triplet; tuning: Tuning } | undefined
  /** Keeps the AIT coming while the app has the picture, so that the broadcaster can still kill it. */
  #hold: { lease?: Lease } | undefined

  constructor(
    private readonly basis: Pick<Basis, 'port' | 'clients' | 'arbiter'>,
    private readonly screen: Screen,
    private readonly stage: AppStage,
    private readonly signalled: Signalled,
  ) {
    const { port, clients } = basis
    screen.session.on('changed', () => this.review())
    screen.session.on('playing', ({ channel, lease }) => {
      this.#lastPlayed = { service: channel, tuning: lease.receiver.tuning }
      this.#reception = { route: port.newId(), tuner: lease.receiver.tuner }
    })
    screen.session.on('stopped', () => (this.#reception = null))
    port.on('drivers.restarted', () => {
      this.#reception &&= { ...this.#reception, route: port.newId() }
      this.review()
    })
    clients.on('standby', () => this.review())
    clients.on('joined', (id) => this.#welcome(clients.get(id)))
    port.on('apps.broadcastEnded', ({ turn, hasFailed }) => {
      if (turn !== this.#run?.turn) return
      this.#ended.set(this.#run.app.id, { hasFailed, version: this.#run.app.version })
      if (!hasFailed) this.#passOverAll()
      this.#run.isWanted = false
      this.review()
    })
  }

  review(): void {
    const { session } = this.screen
    const { channel, item, view } = session
    const { clients } = this.basis
    // It plays a clip, or has stopped the picture. The channel comes back when it leaves.
    const isAway = clients.broadcastApp && (item ? item instanceof Clip && this.#ownsClip : this.#isOpen)
    if (clients.isStandby || view.unavailable === 'blocked') this.#visit(undefined)
    else if (channel || !isAway) this.#visit(channel?.id)
    this.#holdTuner(!channel && this.#channel !== undefined)
    const held = this.#hold?.lease
    const [service, route] = held ? [this.#lastPlayed?.service, held.receiver.route] : [channel, session.route]
    if (service && this.#channel) {
      const { entries, isComplete } = this.signalled.onAir(service, route)
      this.#candidates = candidatesOf(entries)
      this.#follow(isComplete, route)
      if (channel && this.#isCleared) this.#autostart()
    }
    this.#order()
  }

  /** Brings the running app to the front if it listens to keys. True if it starts one instead. */
  pressRed(): boolean {
    const app = this.basis.clients.broadcastApp
    if (app && this.stage.isListening(app)) this.stage.lifeCycle.open(app)
    const isBusy = this.#run && !this.#ended.has(this.#run.app.id)
    const next = this.#candidates.find(({ id }) => !this.#ended.get(id)?.hasFailed)
    if (isBusy || !next || !this.#isCleared) return false
    this.#start(next, true)
    this.#order()
    return true
  }

  /** For the app in front, which gives way to another that the channel signals. */
  launch(id: string): void {
    const next = this.#candidates.find((candidate) => candidate.id === id)
    if (!next) throw new NamedError('NotFoundError', `The channel does not offer ${id}`)
    if (id === this.#run?.app.id) return
    this.#start(next, true)
    this.#order()
  }

  /** The viewer wants none of the channel's apps until the red button is pressed. */
  dismiss(): void {
    this.#passOverAll()
    this.#run = undefined
    this.#order()
  }

  #holdTuner(isWanted: boolean): void {
    const former = this.#hold
    if (!isWanted) {
      this.#hold = undefined
      former?.lease?.release()
    } else if (!former && this.#lastPlayed) {
      const hold: { lease?: Lease } = (this.#hold = {})
      const onLost = (): void => void (hold.lease = undefined)
      hold.lease = this.basis.arbiter.acquire(this.#lastPlayed.tuning, { use: 'background', onLost })
    }
  }

  #passOverAll(): void {
    for (const { id, version } of this.#candidates)
      if (!this.#ended.has(id)) this.#ended.set(id, { hasFailed: false, version })
  }

  /** A channel counts as tuning while parental control is making up its mind. */
  get #isCleared(): boolean {
    return !NOT_CLEARED.includes(this.screen.session.view.unavailable)
  }

  get #isOpen(): boolean {
    return this.#run?.client?.role === 'foreground'
  }

  get #ownsClip(): boolean {
    const { front, liveTv } = this.basis.clients
    return this.#isOpen || front === liveTv
  }

  #visit(channel: string | undefined): void {
    if (channel === this.#channel) return
    const run = this.#run
    const mayLiveOn = channel && run && !run.app.isServiceBound && !this.#ended.has(run.app.id)
    this.#channel = channel
    this.#candidates = []
    this.#ended.clear()
    this.#stopWaiting?.()
    if (!mayLiveOn) return void (this.#run = undefined)
    run.isConfirmed = run.isWanted = false
    this.#stopWaiting = this.basis.port.after(AIT_WAIT_MS, () => {
      if (run.isConfirmed || run !== this.#run) return
      this.#run = undefined
      this.review()
    })
  }

  /** Keeps the running app for as long as the channel signals it. */
  #follow(isComplete: boolean, route: number | undefined): void {
    const run = this.#run
    if (!run) return
    const app = this.#candidates.find(({ id }) => id === run.app.id)
    if (app) Object.assign(run, { app, route, isConfirmed: run.isConfirmed || this.#isCleared })
    else if (isComplete || (run.isConfirmed && route === run.route)) this.#run = undefined
  }

  /** One that has ended stays on order until another takes its place, so that a new package of it is taken up. */
  #autostart(): void {
    const current = this.#run?.app.id
    if (current && !this.#ended.has(current)) return
    const next = this.#candidates.find(
      ({ id, isAutostart, version }) => isAutostart && this.#ended.get(id)?.version !== version,
    )
    if (next) this.#start(next, false)
  }

  #start(app: Candidate, isWanted: boolean): void {
    this.#ended.delete(app.id)
    this.#run = { app, turn: this.basis.port.newId(), isConfirmed: true, isWanted, route: this.screen.session.route }
  }

  #welcome(client: Client | undefined): void {
    const run = this.#run
    if (!run || client?.id !== run.app.id) return
    const { clients } = this.basis
    const isWanted = run.isWanted && clients.front === clients.liveTv
    run.client = client
    run.isWanted = false
    this.#ended.delete(run.app.id)
    this.#order()
    if (isWanted) this.stage.lifeCycle.open(client)
  }

  #order(): void {
    const { port, clients } = this.basis
    const run = this.#run
    const order = run && {
      id: run.app.id,
      turn: run.turn,
      version: run.app.version,
      sources: run.app.sources,
      reception: run.isConfirmed ? this.#reception : null,
    }
    const json = JSON.stringify(order ?? null)
    if (json !== this.#ordered) port.tell('apps.runBroadcast', { order: order ?? null })
    this.#ordered = json
    // At once, not when the host has ended it: it must have no chance to tune back.
    const former = clients.broadcastApp
    const shown = run?.isConfirmed ? run.client : undefined
    clients.setBroadcastApp(shown?.client)
    // Live TV resumes the last channel, so a tune that is under way must first have been noted.
    if (former && former !== shown)
      port.detach(Promise.resolve().then(() => former === clients.front && this.stage.lifeCycle.showLiveTv()))
  }
}
