import { Emitter } from '../../protocol/calls.ts'
import type { PlaybackEvents, PlaybackView } from '../../protocol/playback.ts'
import { callNow, core } from '../connection.ts'
import { DOMException } from '../web/dom-exception.ts'
import { Mirror } from './mirror.ts'
import type { SessionLink } from './session-link.ts'

/** Moves a session about in its time-shift buffer, or in the recording that it plays. */
export class Transport extends Emitter<{ changed: PlaybackEvents['playback'] }> {
  readonly #link: SessionLink
  readonly #mirror = new Mirror(() => callNow('playback.get', { session: this.#session }))

  constructor(link: SessionLink) {
    super()
    this.#link = link
    link.on('playback', (view) => {
      this.#mirror.take(view)
      this.emit('changed', view)
    })
  }

  /** Undefined while there is nothing to move about in. */
  get view(): PlaybackView | undefined {
    const view = this.#link.session === undefined ? undefined : this.#mirror.view
    return view?.status === 'unavailable' ? undefined : view
  }

  get #session(): number {
    const { session } = this.#link
    if (session === undefined) throw new DOMException('Nothing is playing', 'InvalidStateError')
    return session
  }

  async setSpeed(given: number): Promise<void> {
    const wanted = Number(given)
    if (Number.isNaN(wanted)) throw new TypeError('The speed must be a number')
    const speed = Number.isFinite(wanted) ? wanted : wanted > 0 ? 'end' : 'start'
    this.#mirror.take(await core.call('playback.setSpeed', { session: this.#session, speed }))
  }

  async setPosition(given: number): Promise<void> {
    const positionMs = Math.round(Number(given))
    if (!Number.isFinite(positionMs)) throw new TypeError('The position must be a finite number')
    this.#mirror.take(await core.call('playback.seek', { session: this.#session, positionMs }))
  }

  async pause(): Promise<void> {
    this.#mirror.take(await core.call('playback.pause', { session: this.#session }))
  }

  async resume(): Promise<void> {
    this.#mirror.take(await core.call('playback.resume', { session: this.#session }))
  }
}
