import { Emitter, NamedError } from '../../protocol/calls.ts'
import { IDLE_REMOTE, type RemoteCommand, type RemoteStatus, type StoredSession } from '../../protocol/routes.ts'
import type { Port } from '../port.ts'

export type LoadCommand = Extract<RemoteCommand, { type: 'load' }>

/** A stream, as another route can take it up. Between Cast receivers, `session` carries what `load` cannot. */
export interface Snapshot {
  load: LoadCommand
  session?: StoredSession
}

export const ANSWER_MS = 10_000
/** For what may wait for a person at the other end, or for a slow server. */
export const PATIENT_MS = 60_000
const MAX_WAITING = 32

/** One app's hold on one route. By itself it is that of a route which plays nothing, such as a display. */
export class Controller extends Emitter<{ status: RemoteStatus; lost: null }> {
  status = IDLE_REMOTE

  open(): Promise<void> {
    return Promise.resolve()
  }

  run(_command: RemoteCommand): Promise<void> {
    return Promise.reject(notRemote())
  }

  snapshot(): Promise<Snapshot> {
    return Promise.reject(notRemote())
  }

  /** Does the slow part of `resume` ahead, so that the stream's position is fresh when it moves. */
  prepare(_snapshot: Snapshot): Promise<void> {
    return Promise.resolve()
  }

  resume({ load }: Snapshot): Promise<void> {
    return this.run(load)
  }

  /** Ends what the route is playing. */
  stop(): Promise<void> {
    return Promise.resolve()
  }

  /** Lets go, and leaves it playing. Whatever is under way fails. */
  close(): void {}

  protected update(changes: Partial<RemoteStatus>): void {
    this.status = { ...this.status, ...changes }
    this.emit('status', this.status)
  }
}

function notRemote(): NamedError {
  return new NamedError('NotSupportedError', 'The route has no remote playback')
}

export const letGo = (): NamedError => new NamedError('AbortError', 'The route is no longer selected')
export const nothingPlays = (): NamedError => new NamedError('InvalidStateError', 'Nothing is playing on the route')

/** Numbered requests that wait for an answer from the far end of a route. */
export class Requests<Reply> {
  readonly #waiting = new Map<number, { resolve(reply: Reply): void; reject(error: Error): void; cancel(): void }>()

  constructor(
    private readonly port: Port,
    private readonly name: string,
  ) {}

  make(timeoutMs: number, send: (request: number) => void): Promise<Reply> {
    if (this.#waiting.size >= MAX_WAITING)
      return Promise.reject(
        new NamedError('QuotaExceededError', `${MAX_WAITING} requests are waiting for ${this.name}`),
      )
    const request = this.port.newId()
    return new Promise((resolve, reject) => {
      const cancel = this.port.after(timeoutMs, () =>
        this.fail(request, new NamedError('TimeoutError', `${this.name} did not answer`)),
      )
      this.#waiting.set(request, { resolve, reject, cancel })
      send(request)
    })
  }

  answer(request: number, reply: Reply): void {
    this.#take(request)?.resolve(reply)
  }

  fail(request: number, error: Error): void {
    this.#take(request)?.reject(error)
  }

  failAll(error: Error): void {
    for (const request of [...this.#waiting.keys()]) this.fail(request, error)
  }

  #take(request: number): { resolve(reply: Reply): void; reject(error: Error): void } | undefined {
    const waiting = this.#waiting.get(request)
    this.#waiting.delete(request)
    waiting?.cancel()
    return waiting
  }
}
