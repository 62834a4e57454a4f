import {
  IDLE_REMOTE,
  type RemoteCommand,
  type RemoteItem,
  type RemoteLoad,
  type RemoteStatus,
  type StoredSession,
} from '../../protocol/routes.ts'
import { core } from '../connection.ts'
import { EventTarget, fire, type Handler } from '../web/events.ts'
import { performance } from '../web/performance.ts'

interface Changed {
  status: RemoteStatus
}

async function control(command: RemoteCommand): Promise<void> {
  await core.call('routes.control', command)
}

/** Plays on the selected route. Each call resolves when the route has carried it out. */
export class RemotePlayer extends EventTarget<{ change: Changed; statechange: Changed }> {
  onchange: Handler<Changed> = null
  onstatechange: Handler<Changed> = null
  #status = IDLE_REMOTE
  #heardMs = 0

  /** As last reported. */
  get status(): RemoteStatus {
    return this.#status
  }

  /** Runs on between reports. */
  get positionMs(): number {
    const { state, positionMs, durationMs, rate } = this.#status
    const elapsedMs = state === 'playing' ? performance.now() - this.#heardMs : 0
    return Math.round(Math.max(0, Math.min(positionMs + elapsedMs * rate, durationMs ?? Infinity)))
  }

  /** Replaces the queue. */
  load(items: RemoteItem | RemoteItem[], options: RemoteLoad = {}): Promise<void> {
    return control({ ...options, type: 'load', items: [items].flat() })
  }

  enqueue(items: RemoteItem | RemoteItem[]): Promise<void> {
    return control({ type: 'enqueue', items: [items].flat() })
  }

  remove(itemId: number): Promise<void> {
    return control({ type: 'remove', itemId })
  }

  jump(itemId: number): Promise<void> {
    return control({ type: 'jump', itemId })
  }

  next(): Promise<void> {
    return control({ type: 'next' })
  }

  previous(): Promise<void> {
    return control({ type: 'previous' })
  }

  play(): Promise<void> {
    return control({ type: 'play' })
  }

  pause(): Promise<void> {
    return control({ type: 'pause' })
  }

  seek(positionMs: number): Promise<void> {
    return control({ type: 'seek', positionMs })
  }

  stop(): Promise<void> {
    return control({ type: 'stop' })
  }

  setVolume(volume: number): Promise<void> {
    return control({ type: 'setVolume', volume })
  }

  setMuted(isMuted: boolean): Promise<void> {
    return control({ type: 'setVolume', isMuted })
  }

  /** Takes up a session that a Cast app has stored, such as this app's own. */
  async resumeSession(session: StoredSession): Promise<void> {
    await core.call('routes.resume', session)
  }

  /** @internal */
  take(status: RemoteStatus): void {
    const before = this.#status
    this.#status = status
    this.#heardMs = performance.now()
    fire(this, 'change', { status })
    if (status.state !== before.state) fire(this, 'statechange', { status })
  }
}
