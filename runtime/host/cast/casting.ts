// Casting's door in the host. Nothing behind it is loaded until the core asks for it.

import { Emitter, type Handlers } from '../../protocol/calls.ts'
import type { CastDiscoveryHostEvents, CastDiscoveryServices } from '../../protocol/cast-discovery.ts'
import type { CastBoot, CastLinkHostEvents, CastLinkServices } from '../../protocol/cast-link.ts'
import type { CastProfile } from '../board/cast.ts'
import type { Discovery } from './discovery/discovery.ts'
import type { CastLink } from './link.ts'

const USUAL_PORT = 8009
const USUAL_DIAL_PORT = 8008
const LINK_EVENTS = ['cast.joined', 'cast.received', 'cast.left'] as const
export const CAST_EVENTS = [...LINK_EVENTS, 'cast.found', 'cast.changed', 'cast.lost', 'cast.dialed'] as const

export interface CastPorts {
  cast?: number
  dial?: number
}

interface CastingEvents extends CastLinkHostEvents, CastDiscoveryHostEvents {
  portsChanged: CastPorts
}

interface CastingOptions {
  profile: CastProfile
  dataDir: string
  log: (text: string) => void
}

export class Casting extends Emitter<CastingEvents> {
  /** Those that are open now. */
  ports: CastPorts = {}
  #link: CastLink | undefined
  #discovery: Discovery | undefined
  #lastStep: Promise<unknown> = Promise.resolve()

  readonly services: Handlers<CastLinkServices & CastDiscoveryServices> = {
    'cast.listen': ({ name }) => this.#inTurn(() => this.#listen(name)),
    'cast.stopListening': () =>
      this.#inTurn(async () => {
        this.#link?.stopListening()
        this.#setPorts({})
        await this.#discovery?.withdraw()
      }),
    'cast.send': ({ peers, ...message }) => this.#link?.send(peers, message),
    'cast.drop': ({ peer }) => this.#link?.drop(peer),
    'cast.connect': async ({ host, port }) => {
      const link = await this.#inTurn(() => this.#loadLink())
      return { peer: await link.connect(host, port) }
    },
    'cast.setStatus': (status) => this.#inTurn(() => this.#discovery?.setStatus(status)),
    'cast.browse': ({ isOn }) =>
      this.#inTurn(async () => (isOn ? await this.#loadDiscovery() : this.#discovery)?.browse(isOn)),
    'cast.answerDial': (answer) => this.#discovery?.answerDial(answer),
  }

  constructor(private readonly options: CastingOptions) {
    super()
  }

  get boot(): CastBoot {
    const { isForced, isOn, name, isAudioOnly, receivers } = this.options.profile
    return { start: isForced ? 'forced' : isOn ? 'on' : 'off', name, isAudioOnly, receivers }
  }

  /** Resolves when the ports are open, if they are to be. Only where casting was forced on does a failure reject. */
  settled(): Promise<void> {
    return this.#inTurn(async () => {
      if (this.options.profile.isForced)
        this.#setPorts({ ...this.ports, cast: await (await this.#loadLink()).listen() })
    })
  }

  stopAll(): Promise<void> {
    return this.#inTurn(async () => {
      this.#link?.stop()
      this.#setPorts({})
      await this.#discovery?.stop()
    })
  }

  async #listen(name: string): Promise<{ port: number; deviceId: string }> {
    const link = await this.#loadLink()
    const [port, { deviceId }] = [await link.listen(), link.identity]
    const discovery = await this.#loadDiscovery()
    await discovery.announce({ name, deviceId, port, tls: await link.identity.tls() })
    this.#setPorts({ cast: port, dial: discovery.dialPort })
    return { port, deviceId }
  }

  async #loadLink(): Promise<CastLink> {
    if (this.#link) return this.#link
    const { profile, dataDir, log } = this.options
    const ports = profile.port === undefined ? [USUAL_PORT, 0] : [profile.port]
    const link = new (await import('./link.ts')).CastLink({ ...profile, ports, dataDir, log })
    for (const name of LINK_EVENTS) link.on(name, (data) => this.emit(name, data))
    return (this.#link = link)
  }

  async #loadDiscovery(): Promise<Discovery> {
    const { address, port, dialPort, isAudioOnly } = this.options.profile
    return (this.#discovery ??= new (await import('./discovery/discovery.ts')).Discovery({
      address,
      // A TV that is put on another Cast port shares its machine.
      dialPort: dialPort ?? ((port ?? USUAL_PORT) === USUAL_PORT ? USUAL_DIAL_PORT : 0),
      hasVideo: !isAudioOnly,
      log: this.options.log,
      tell: (name, data) => this.emit<keyof CastDiscoveryHostEvents>(name, data),
    }))
  }

  #setPorts(ports: CastPorts): void {
    this.emit('portsChanged', (this.ports = ports))
  }

  /** The viewer may turn casting off while it is still coming on. */
  #inTurn<Result>(step: () => Result | Promise<Result>): Promise<Result> {
    const result = this.#lastStep.then(step)
    this.#lastStep = result.catch(() => {})
    return result
  }
}
