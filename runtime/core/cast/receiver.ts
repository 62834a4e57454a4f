import type { CastLinkHostEvents } from '../../protocol/cast-link.ts'
import type { Basis } from '../basis.ts'
import type { Choices } from './choices.ts'
import type { Connection, Connections } from './connections.ts'
import type { Guests } from './guests.ts'
import type { ReceiverApps } from './receiver-apps.ts'
import {
  CONNECTION_NAMESPACE,
  PLATFORM_ID,
  RECEIVER_NAMESPACE,
  readGreeting,
  readRequest,
  type LaunchRequest,
  type Request,
} from './requests.ts'
import type { Sessions } from './sessions.ts'
import type { Television } from './television.ts'

const MAX_HELD_PER_PEER = 16
const VOLUME_STEP = 0.05

type Command = Extract<Request, { type: 'LAUNCH' | 'STOP' | 'SET_VOLUME' }>

interface ReceiverParts {
  tv: Television
  choices: Choices
  guests: Guests
  apps: ReceiverApps
  connections: Connections
  sessions: Sessions
}

/** Sorts what senders say, answers the receiver namespace, and broadcasts the TV's status at every change. */
export class Receiver {
  /** How many commands each peer has waiting for the viewer. */
  readonly #held = new Map<number, number>()
  #published = { known: '', unknown: '', announcement: '' }

  constructor(
    private readonly basis: Pick<Basis, 'port' | 'clients'>,
    private readonly parts: ReceiverParts,
  ) {
    const { tv, choices, sessions } = parts
    basis.port.on('cast.received', (message) => this.#receive(message))
    basis.port.on('cast.left', ({ peer }) => this.#held.delete(peer))
    sessions.on('changed', () => this.#publish())
    tv.parts.speaker.on('changed', () => this.#publish())
    tv.parts.power.on('changed', () => this.#publish())
    choices.on('changed', () => {
      // Who is known may have changed, and with it what each is told.
      this.#published = { ...this.#published, known: '', unknown: '' }
      this.#publish()
    })
  }

  #receive({ peer, source, destination, ...message }: CastLinkHostEvents['cast.received']): void {
    const { connections, sessions, choices } = this.parts
    const ends = { peer, source, destination }
    const address = connections.addressOf(peer)
    if (address === undefined) return
    if (message.namespace === CONNECTION_NAMESPACE) {
      const { type, userAgent } = readGreeting(message.payload)
      const isOpen = destination === PLATFORM_ID || (destination === sessions.current?.id && choices.admits(address))
      if (type === 'CLOSE') connections.release(ends)
      else if (type === 'CONNECT' && isOpen) connections.open(ends, userAgent)
      else if (type === 'CONNECT') connections.close(ends)
      return
    }
    const connection = connections.find(ends)
    if (!connection) connections.close(ends)
    else if (destination !== PLATFORM_ID) sessions.deliver(connection, message)
    else if (message.namespace === RECEIVER_NAMESPACE) this.#serve(connection, readRequest(message.payload))
  }

  #serve(from: Connection, request: Request): void {
    const { port } = this.basis
    if (request.type === 'invalid') this.#refuse(from, request, request.reason)
    else if (request.type === 'GET_STATUS') this.#sendStatus(from, request)
    else if (request.type === 'GET_APP_AVAILABILITY') port.detach(this.#sendAvailability(from, request))
    else if (this.parts.choices.admits(from.address)) this.#obey(from, request)
    else port.detach(this.#hold(from, request))
  }

  async #hold(from: Connection, command: Command): Promise<void> {
    const held = this.#held.get(from.peer) ?? 0
    if (held >= MAX_HELD_PER_PEER) return this.#refuse(from, command, 'NOT_ALLOWED')
    const report = (status: string): void => {
      if (command.type === 'LAUNCH')
        this.#reply(from, { type: 'LAUNCH_STATUS', launchRequestId: command.requestId, status })
    }
    this.#held.set(from.peer, held + 1)
    report('USER_PENDING_AUTHORIZATION')
    const isAllowed = await this.parts.guests.admit(from.address, from.sender.userAgent)
    this.#held.delete(from.peer)
    if (!this.parts.connections.find(from)) return
    if (!isAllowed) return this.#refuse(from, command, 'NOT_ALLOWED')
    report('USER_ALLOWED')
    this.#obey(from, command)
  }

  #obey(from: Connection, command: Command): void {
    const { tv, sessions } = this.parts
    if (command.type === 'LAUNCH') return this.basis.port.detach(this.#launch(from, command))
    if (command.type === 'STOP') {
      if (command.sessionId && command.sessionId !== sessions.current?.id)
        return this.#refuse(from, command, 'INVALID_SESSION_ID')
      sessions.stop()
    } else {
      const { level, muted } = command.volume
      if (!tv.setVolume({ level: level ?? undefined, muted: muted ?? undefined }))
        return this.#refuse(from, command, 'NOT_ALLOWED')
    }
    this.#sendStatus(from, command)
  }

  async #launch(from: Connection, request: LaunchRequest & Request): Promise<void> {
    const { credentials, credentialsType } = request.appParams?.launchCheckerParams?.credentialsData ?? request
    const failure = await this.parts.sessions.launch({
      appId: request.appId.toUpperCase(),
      sender: from.sender,
      credentials: credentials ?? undefined,
      credentialsType: credentialsType ?? undefined,
      language: request.language ?? undefined,
    })
    if (failure) this.#refuse(from, request, failure)
    else this.#sendStatus(from, request)
  }

  async #sendAvailability(from: Connection, request: Request & { type: 'GET_APP_AVAILABILITY' }): Promise<void> {
    const { type, requestId } = request
    const claimed = new Set((await this.parts.apps.claims()).map(({ appId }) => appId))
    const answers = [request.appId]
      .flat()
      .map((appId) => [appId, claimed.has(appId.toUpperCase()) ? 'APP_AVAILABLE' : 'APP_UNAVAILABLE'] as const)
    this.#reply(from, { type, responseType: type, requestId, availability: Object.fromEntries(answers) })
  }

  #refuse(from: Connection, { type, requestId }: Request, reason: string): void {
    const answer = type === 'LAUNCH' ? 'LAUNCH_ERROR' : 'INVALID_REQUEST'
    this.#reply(from, { type: answer, responseType: answer, requestId, reason })
  }

  #sendStatus(to: Connection, { requestId }: Request): void {
    this.#reply(to, this.#status(this.parts.choices.admits(to.address), requestId))
  }

  #reply(to: Connection, body: object): void {
    this.parts.connections.reply(to, RECEIVER_NAMESPACE, body)
  }

  /** An unknown sender is not told what is being cast. */
  #status(isKnown: boolean, requestId = 0): object {
    const { isStandby } = this.basis.clients
    const session = isKnown ? this.parts.sessions.current : undefined
    const application = session && {
      appId: session.app.appId,
      displayName: session.app.name,
      isIdleScreen: false,
      namespaces: session.app.namespaces.map((name) => ({ name })),
      sessionId: session.id,
      statusText: session.app.statusText,
      transportId: session.id,
    }
    const status = {
      applications: application ? [application] : [],
      isActiveInput: !isStandby,
      isStandBy: isStandby,
      volume: { ...this.parts.tv.volume, controlType: 'master', stepInterval: VOLUME_STEP },
    }
    return { type: 'RECEIVER_STATUS', requestId, status }
  }

  #publish(): void {
    const { port } = this.basis
    const { choices, connections, sessions } = this.parts
    const { isOn, guests } = choices.view
    if (!isOn) return
    const listeners = connections.to(PLATFORM_ID)
    for (const audience of ['known', 'unknown'] as const) {
      const isKnown = audience === 'known'
      const payload = JSON.stringify(this.#status(isKnown))
      if (payload === this.#published[audience]) continue
      this.#published[audience] = payload
      const hearers = listeners.filter(({ address }) => choices.admits(address) === isKnown)
      port.detach(connections.broadcast(hearers, { namespace: RECEIVER_NAMESPACE, payload }))
    }
    const app = sessions.current?.app
    const announcement = { text: app && guests === 'open' ? app.statusText || app.name : '', isBusy: Boolean(app) }
    if (JSON.stringify(announcement) === this.#published.announcement) return
    this.#published.announcement = JSON.stringify(announcement)
    port.tell('cast.setStatus', announcement)
  }
}
