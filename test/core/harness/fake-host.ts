import { Port } from '../../../runtime/core/port.ts'
import { startCore } from '../../../runtime/core/start.ts'
import { PERMISSIONS } from '../../../runtime/protocol/api.ts'
import { SCRIPT_ID, SYSTEM_APP_IDS } from '../../../runtime/protocol/apps.ts'
import { NamedError, answer, dispatch } from '../../../runtime/protocol/calls.ts'
import type { CallMessage, Handlers, ParamsOf } from '../../../runtime/protocol/calls.ts'
import type { Boot, ClientInfo, FromCore, HostEvents, HostMethods, ToCore } from '../../../runtime/protocol/core.ts'
import type { DeliverySystem } from '../../../runtime/protocol/drivers.ts'
import type { Delivery, WakeRequest } from '../../../runtime/protocol/realm.ts'
import { DEFAULT_SHARING, type Sharing } from '../../../runtime/protocol/resources.ts'
import type { BroadcastOrder } from '../../../runtime/protocol/signalling.ts'
import { ordinaryAir, type Air } from './air.ts'
import { FakeCast } from './fake-cast.ts'
import { FakeClient } from './fake-client.ts'
import { FakeDecoder } from './fake-decoder.ts'
import { FakePassthrough } from './fake-passthrough.ts'
import { FakePower } from './fake-power.ts'
import { FakePlayers } from './fake-player.ts'
import { FakeSecondDisplay } from './fake-second-display.ts'
import { FakeSlots } from './fake-slots.ts'
import { FakeStore } from './fake-store.ts'
import { FakeStreams } from './fake-streams.ts'
import { FakeTapes } from './fake-tapes.ts'
import { FakeTuners } from './fake-tuners.ts'
import type { ScriptedModule } from './scripted-module.ts'
import { VirtualTime } from './virtual-time.ts'

export type Tell = <Name extends keyof HostEvents>(name: Name, data: HostEvents[Name]) => void

export interface HostOptions {
  air?: Air
  store?: FakeStore
  tuners?: number
  decoders?: number
  /** One for each slot, with undefined for an empty one. */
  modules?: (ScriptedModule | undefined)[]
  passthroughs?: string[]
  secondDisplay?: Boot['hardware']['secondDisplay']
  cast?: Boot['cast']
  sharing?: Sharing
  deliverySystems?: DeliverySystem[]
  country?: string
  trustsWallClock?: boolean
  /** What the system's clock reads at the start. */
  wallMs?: number
}

const overTheWire = <Message>(message: Message) => JSON.parse(JSON.stringify(message)) as Message

/** All that is around the core. Messages cross as JSON and never re-enter it, as in the product. */
export class FakeHost {
  readonly time = new VirtualTime()
  readonly air: Air
  readonly store: FakeStore
  readonly tuners: FakeTuners
  readonly slots: FakeSlots
  readonly tapes: FakeTapes
  readonly players: FakePlayers
  readonly streams: FakeStreams
  readonly decoder: FakeDecoder
  readonly passthrough: FakePassthrough
  readonly power: FakePower
  readonly cast: FakeCast
  readonly secondDisplay = new FakeSecondDisplay()
  shownApps: number[] = []
  appsCaughtUp = Promise.resolve()
  broadcastOrder: BroadcastOrder | null = null
  picturePts = (): number | null => null
  voice: string | null = null
  installedApps: string[] = []
  readonly castAppIds = new Map<string, string>()
  readonly dialNames = new Map<string, string>()
  /** The installed apps that are running, by id. */
  readonly apps = new Map<string, FakeClient>()
  readonly #calls: CallMessage[] = []
  readonly #clients = new Map<number, FakeClient>()
  readonly #port = new Port((message) => this.#take(overTheWire(message)))
  readonly #handlers: Handlers<Omit<HostMethods, `${'maintenance' | 'cast' | 'routes'}.${string}`>>
  #cancelWake = () => {}

  constructor({ air = ordinaryAir(), store = new FakeStore(), ...board }: HostOptions = {}) {
    this.air = air
    this.store = store
    this.time.wallOffsetMs = board.wallMs ?? this.time.wallOffsetMs
    this.tapes = new FakeTapes(store, this.time, this.tell)
    this.passthrough = new FakePassthrough(this.tell)
    this.cast = new FakeCast(this.tell)
    this.power = new FakePower(this.time, this.tell)
    store.library.extentOf = (tape) => (this.tapes.find(tape) ? this.tapes.extentOf(tape) : undefined)
    this.players = new FakePlayers(this.tapes, this.time, this.tell)
    this.streams = new FakeStreams(this.time, this.tell)
    this.tuners = new FakeTuners(air, this.time, this.tell)
    this.slots = new FakeSlots(board.modules ?? [], this.tuners, this.tell)
    this.decoder = new FakeDecoder(this.tuners, this.time, this.tell)
    this.#handlers = {
      ...store.handlers,
      ...store.pin.handlers,
      ...store.library.handlers,
      ...this.tuners.handlers,
      ...this.tapes.handlers,
      ...this.players.handlers,
      ...this.streams.handlers,
      ...this.slots.handlers,
      ...this.power.handlers,
      ...this.cast.handlers,
      ...this.passthrough.handlers,
      ...this.secondDisplay.handlers,
      ...this.decoder.handlers,
      'cues.start': () => {},
      'cues.select': () => {},
      'cues.stop': () => {},
      'cues.pictureTime': () => this.picturePts(),
      'screen.showAlert': () => {},
      'screen.showApps': ({ clients }) => void (this.shownApps = clients),
      'apps.installed': () =>
        this.installedApps.map((id) => ({
          id,
          name: id,
          version: '1',
          permissions: ['tv'],
          castAppId: this.castAppIds.get(id),
          dial: this.dialNames.has(id) ? { name: this.dialNames.get(id)!, origins: [] } : undefined,
        })),
      'apps.start': ({ id }) => {
        if (![...SYSTEM_APP_IDS, ...this.installedApps].includes(id))
          throw new NamedError('NotFoundError', `${id} is not installed`)
        if (!this.apps.has(id)) this.apps.set(id, this.join({ id, trust: 'installed', role: 'background' }))
      },
      'apps.stop': ({ id }) => {
        const app = this.apps.get(id)
        this.apps.delete(id)
        if (app) this.tell('client.left', { client: app.id })
      },
      'apps.uninstall': ({ id }) => void (this.installedApps = this.installedApps.filter((other) => other !== id)),
      'apps.runBroadcast': ({ order }) => void (this.broadcastOrder = order),
      'apps.catchUp': () => this.appsCaughtUp,
      'apps.setVoice': ({ language }) => void (this.voice = language),
      boot: () => this.#boot(board),
    }
  }

  readonly tell: Tell = (name, data) => this.#deliver({ type: 'event', name, data } as ToCore)

  /** Adds services that only some tests need. */
  serve(handlers: Partial<Handlers<HostMethods>>): void {
    Object.assign(this.#handlers, handlers)
  }

  async start(): Promise<void> {
    await this.time.finish(startCore(this.#port))
  }

  join(about: Partial<ClientInfo> = {}): FakeClient {
    const client = this.#clients.size + 1
    const fake = new FakeClient(client, this.time, (call) => this.#deliver({ type: 'request', client, call }))
    this.#clients.set(client, fake)
    this.tell('client.joined', {
      id: SCRIPT_ID,
      trust: 'system',
      role: 'bench',
      permissions: [...PERMISSIONS],
      ...about,
      client,
    })
    return fake
  }

  restartDrivers(): void {
    this.tuners.reset()
    this.tapes.reset()
    this.players.reset()
    this.streams.reset()
    this.slots.unroute()
    this.power.reset()
    this.passthrough.planes.clear()
    this.decoder.reset()
    this.tell('drivers.restarted', null)
  }

  /** The parameters of every call that the core has made to that method. */
  callsTo<Name extends keyof HostMethods>(name: Name) {
    return this.#calls
      .filter(({ method }) => method === name)
      .map(({ params }) => params as ParamsOf<HostMethods[Name]>)
  }

  #boot({
    tuners = 2,
    decoders = 1,
    modules = [],
    passthroughs,
    secondDisplay,
    cast,

    // Most tests count tuners, so nothing is held ready unless they ask.
    sharing = { ...DEFAULT_SHARING, priorities: { ...DEFAULT_SHARING.priorities, prediction: 0 } },

    deliverySystems = ['dvb-t'],
    country = 'GB',
    trustsWallClock = true,
  }: HostOptions): Boot {
    return {
      hardware: {
        version: 1,
        maxFrameBytes: 1 << 20,
        capabilities: [],
        tuners: Array.from({ length: tuners }, () => ({ deliverySystems })),
        decoders,
        slots: modules.length,
        passthroughs,
        secondDisplay,
        display: { width: 1280, height: 720 },
      },
      cast,
      country,
      sharing,
      trustsWallClock,
      hasPin: this.store.pin.value !== '',
      air: { id: this.air.id, multiplexes: [] },
      channels: [...this.store.channels.values()],
      settings: this.store.settings,
    }
  }

  #deliver(message: Delivery<ToCore>['message'], delayMs = 0): () => void {
    const copy = overTheWire(message)
    const { time } = this
    return time.after(delayMs, () =>
      this.#port.deliver({ monotonicMs: time.monotonicMs, wallMs: time.wallMs, message: copy }),
    )
  }

  #take(message: FromCore | WakeRequest): void {
    if (message.type === 'wake') {
      this.#cancelWake()
      this.#cancelWake = this.#deliver({ type: 'wake' }, message.atMs - this.time.monotonicMs)
    } else if (message.type === 'toClient') {
      this.#clients.get(message.client)?.take(message.message)
    } else if (message.type === 'log') {
      // The core logs only work that has failed, which no test should pass over.
      throw new Error(`The core logged: ${message.text}`)
    } else {
      this.#calls.push(message)
      void answer(message.id, () => dispatch(this.#handlers, message)).then((result) => this.#deliver(result))
    }
  }
}
