// How senders find the TV, and the TV other receivers. Bound to loopback it has no network, so it opens no UDP socket.

import { once } from 'node:events'
import type { Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { CastDiscoveryHostEvents, DialOutcome, DialRequest } from '../../../protocol/cast-discovery.ts'
import { messageOf } from '../../files.ts'
import { keepAppsFrom } from '../../network/own-ports.ts'
import type { TlsIdentity } from '../identity.ts'
import { Announcer } from './announcer.ts'
import { Browser } from './browser.ts'
import { createDialServer } from './dial-server.ts'
import { Directory } from './directory.ts'
import { OnEachLan } from './lans.ts'
import { MODEL, plainId, uuidOf, type Listing } from './listing.ts'
import { openMdns } from './mdns.ts'
import { startSetupServer } from './setup-server.ts'
import { SsdpResponder } from './ssdp.ts'

/** Longer than the viewer is given to approve a guest. */
const DIAL_ANSWER_MS = 150_000
const MAX_DIAL_WAITS = 64
/** A Chromecast's. SSDP tells senders the port, so a second TV on one machine may take any other. */
const USUAL_DIAL_PORT = 8008
/** A sender that finds the set-up server takes the receiver to be on this port. */
const USUAL_CAST_PORT = 8009

export interface DiscoveryOptions {
  /** What the receiver is bound to. */
  address: string
  /** 0 for any that is free. */
  dialPort: number
  hasVideo: boolean
  log(text: string): void
  tell<Name extends keyof CastDiscoveryHostEvents>(name: Name, data: CastDiscoveryHostEvents[Name]): void
}

interface Announcement {
  name: string
  deviceId: string
  port: number
  tls?: TlsIdentity
}

interface Presence {
  device: Pick<Listing, 'id' | 'name' | 'port'>
  announcers: OnEachLan<Announcer>
  dial: Server
  setup: Promise<Server> | undefined
  /** Settles once `dial` listens, or has failed to. */
  ssdp: Promise<OnEachLan<SsdpResponder> | undefined>
}

export class Discovery {
  readonly #waits = new Map<number, (outcome: DialOutcome) => void>()
  #lastRequest = 0
  #ownId: string | undefined
  #status = { isBusy: false, statusText: '' }
  #presence: Presence | undefined
  #browser: Browser | undefined

  constructor(private readonly options: DiscoveryOptions) {}

  get dialPort(): number | undefined {
    return (this.#presence?.dial.address() as AddressInfo | null | undefined)?.port
  }

  /** Again, to change the name. */
  async announce({ name, deviceId, port, tls }: Announcement): Promise<void> {
    const device = { id: plainId(deviceId), name, port }
    this.#ownId = device.id
    if (this.#presence) {
      Object.assign(this.#presence.device, device)
      this.#announceAgain()
    } else this.#presence = this.#appear(device, tls)
    await Promise.all([this.#presence.ssdp, this.#presence.setup])
  }

  setStatus({ text, isBusy }: { text: string; isBusy: boolean }): void {
    if (text === this.#status.statusText && isBusy === this.#status.isBusy) return
    this.#status = { statusText: text, isBusy }
    this.#announceAgain()
  }

  async withdraw(): Promise<void> {
    if (!this.#presence) return
    const { announcers, dial, setup, ssdp } = this.#presence
    this.#presence = undefined
    for (const settle of this.#waits.values()) settle('unavailable')
    const goodbye = announcers.close()
    const responders = await ssdp
    for (const server of [dial, await setup]) server?.close().closeAllConnections()
    await Promise.all([goodbye, responders?.close()])
  }

  browse(isOn: boolean): void {
    if (!isOn) return void this.#stopBrowsing()
    const { address, log, tell } = this.options
    if (this.#browser) return this.#browser.directory.receivers.forEach((receiver) => tell('cast.found', receiver))
    const directory = new Directory((id) => id === this.#ownId)
    for (const name of ['cast.found', 'cast.changed', 'cast.lost'] as const)
      directory.on(name, (data) => tell(name, data))
    this.#browser = new Browser(address, directory, log)
  }

  answerDial({ request, outcome }: { request: number; outcome: DialOutcome }): void {
    this.#waits.get(request)?.(outcome)
  }

  async stop(): Promise<void> {
    await Promise.all([this.withdraw(), this.#stopBrowsing()])
    this.#status = { isBusy: false, statusText: '' }
  }

  async #stopBrowsing(): Promise<void> {
    const browser = this.#browser
    this.#browser = undefined
    await browser?.close()
  }

  #announceAgain(): void {
    for (const announcer of this.#presence?.announcers.all ?? []) announcer.announce()
  }

  #appear(device: Presence['device'], tls: TlsIdentity | undefined): Presence {
    const { address, dialPort, hasVideo, log } = this.options
    const listing = (): Listing => ({ ...device, ...this.#status, model: MODEL, hasVideo, hasAudio: true })
    const announcers = new OnEachLan(address, (lan) => new Announcer(openMdns(lan, log), lan, listing))
    const dial = createDialServer({ listing, ask: (request) => this.#ask(request) })
    keepAppsFrom(dial)
    const listen = (port: number): Promise<unknown> => once(dial.listen(port, address), 'listening')
    const fail = (error: unknown): undefined => void log(`DIAL does not work on port ${dialPort}: ${messageOf(error)}`)
    const ssdp = listen(dialPort)
      .catch((error: unknown) => (dialPort === USUAL_DIAL_PORT ? listen(0) : Promise.reject(error)))
      .then(() => {
        const server = { uuid: uuidOf(device.id), port: (dial.on('error', fail).address() as AddressInfo).port }
        return new OnEachLan(address, (lan) => new SsdpResponder(lan, server, log))
      }, fail)
    const setup = tls && device.port === USUAL_CAST_PORT ? startSetupServer(address, tls, listing, log) : undefined
    return { device, announcers, dial, setup, ssdp }
  }

  async #ask(details: Omit<DialRequest, 'request'>): Promise<DialOutcome> {
    if (this.#waits.size >= MAX_DIAL_WAITS) return 'unavailable'
    const request = ++this.#lastRequest
    const timer = setTimeout(() => this.answerDial({ request, outcome: 'unavailable' }), DIAL_ANSWER_MS)
    const outcome = await new Promise<DialOutcome>((resolve) => {
      this.#waits.set(request, resolve)
      this.options.tell('cast.dialed', { ...details, request })
    })
    clearTimeout(timer)
    this.#waits.delete(request)
    return outcome
  }
}
