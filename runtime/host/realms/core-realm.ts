import { debuglog } from 'node:util'
import type { ApiEvents } from '../../protocol/api.ts'
import { Emitter, answer, type CallMessage, type EventMessage, type ResultMessage } from '../../protocol/calls.ts'
import type { ClientInfo, FromCore, HostEvents, ToCore } from '../../protocol/core.ts'
import { Backoff } from '../backoff.ts'
import { redact } from '../log/redact.ts'
import type { PinDesk } from '../parental/pin-desk.ts'
import { RealmClock } from '../realm-clock.ts'
import { Secrets } from '../secrets/secrets.ts'
import type { Tracer } from '../trace/tracer.ts'
import { CORE_HEAP_BYTES, runCore } from './core-image.ts'
import { Realm, compileEngine } from './realm.ts'

/** Prints with NODE_DEBUG=yagi. */
const debug = debuglog('yagi')
/** Copying more would hold up the TV, and take too much memory. */
const MAX_COPIED_BYTES = 48 << 20

export type ClientMessage = ResultMessage | EventMessage<ApiEvents>

export interface CoreClient {
  id: number
  request(call: CallMessage): void
  leave(): void
}

interface Member {
  info: ClientInfo
  take(message: ClientMessage): void
  /** By id, its calls that the core has not answered, each with the function that forgets its PINs. */
  unanswered: Map<number, () => void>
}

export interface CoreHost {
  pins: Pick<PinDesk, 'conceal'>
  serve(call: CallMessage): unknown
  /** Undoes what a core that has failed had set up. */
  reset(): Promise<void>
  log(text: string): void
}

function endCall({ unanswered }: Member, id: number): void {
  unanswered.get(id)?.()
  unanswered.delete(id)
}

/** Runs the core in QuickJS, connects clients to it, and starts it anew if it fails. */
export class CoreRealm extends Emitter<{ booted: null }> {
  readonly clock = new RealmClock()
  #realm: Realm<ToCore, FromCore> | undefined
  /** Holds what clients send until the core has booted, and is undefined from then on. */
  #backlog: ToCore[] | undefined = []
  #lastClient = 0
  #isStopped = false
  readonly #members = new Map<number, Member>()
  readonly #backoff = new Backoff()
  readonly #secrets: Secrets

  constructor(
    private readonly host: CoreHost,
    private readonly tracer: Tracer,
  ) {
    super()
    this.#secrets = new Secrets(host.pins)
  }

  /** Resolves when the core has booted. */
  async start(): Promise<void> {
    const realm: Realm<ToCore, FromCore> = await Realm.create({
      engine: await compileEngine(),
      heapBytes: CORE_HEAP_BYTES,
      clock: this.clock,
      border: {
        inward: (json) => {
          const concealed = this.#secrets.fields.conceal(json)
          this.tracer.noteInput(concealed)
          return concealed
        },
        outward: (json) => {
          this.tracer.noteOutput(json)
          if (debug.enabled && json.startsWith('{"type":"call"')) debug('%s', redact(json))
          return this.#secrets.fields.reveal(json)
        },
      },
      // Deferred, so that nothing re-enters QuickJS while it is running.
      take: (message: FromCore) => queueMicrotask(() => this.#take(realm, this.#secrets.reveal(message))),
      fail: (cause) => this.#recover(cause),
    })
    if (this.#isStopped) return
    this.#realm = realm
    this.tracer.noteBoot(() => realm.copy(MAX_COPIED_BYTES))
    await new Promise<void>((resolve) => {
      const stopListening = this.on('booted', () => {
        stopListening()
        resolve()
      })
      runCore(realm)
    })
  }

  tell<Name extends keyof HostEvents>(name: Name, data: HostEvents[Name]): void {
    if (name.startsWith('remote.')) this.tracer.noteKey()
    this.#send(this.#secrets.concealEvent({ type: 'event', name, data } as EventMessage<HostEvents>))
  }

  join(about: Omit<ClientInfo, 'client'>, take: Member['take']): CoreClient {
    const id = ++this.#lastClient
    const member = { info: { ...about, client: id }, take, unanswered: new Map<number, () => void>() }
    this.#members.set(id, member)
    this.tell('client.joined', member.info)
    return {
      id,
      request: (sent) => {
        const { call, forget } = this.#secrets.concealCall(sent)
        endCall(member, call.id)
        member.unanswered.set(call.id, forget)
        this.#send({ type: 'request', client: id, call })
      },
      leave: () => {
        for (const call of member.unanswered.keys()) endCall(member, call)
        if (this.#members.delete(id)) this.tell('client.left', { client: id })
      },
    }
  }

  stop(): void {
    this.#isStopped = true
    this.#backoff.cancel()
    this.#realm?.close()
    this.#realm = undefined
  }

  #send(message: ToCore): void {
    if (this.#backlog) this.#backlog.push(message)
    else this.#realm?.deliver(message)
  }

  #take(realm: Realm<ToCore, FromCore>, message: FromCore): void {
    if (realm !== this.#realm) return
    if (message.type === 'log') {
      this.host.log(message.text)
    } else if (message.type === 'toClient') {
      const member = this.#members.get(message.client)
      if (member && message.message.type === 'result') endCall(member, message.message.id)
      member?.take(message.message)
    } else {
      void answer(message.id, () => this.host.serve(message)).then((result) => {
        realm.deliver(result)
        if (message.method === 'boot' && realm === this.#realm) this.#booted()
      })
    }
  }

  #booted(): void {
    const backlog = this.#backlog ?? []
    this.#backlog = undefined
    for (const message of backlog) this.#send(message)
    this.emit('booted', null)
  }

  #recover(cause: string): void {
    this.host.log(`The core failed (${cause}); restarting it`)
    this.tracer.noteFailure(cause)
    this.#realm = undefined
    this.#backlog = []
    for (const member of this.#members.values()) {
      this.tell('client.joined', member.info)
      const failure = { name: 'AbortError', message: 'The core was restarted' }
      for (const id of [...member.unanswered.keys()]) {
        endCall(member, id)
        member.take({ type: 'result', id, failure })
      }
    }
    this.#backoff.retry(() => void this.host.reset().then(() => this.start()))
  }
}
