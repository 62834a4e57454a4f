import { Emitter, NamedError, toFailure } from '../../protocol/calls.ts'
import type { Signal } from '../../protocol/channels.ts'
import type { PassthroughStatus } from '../../protocol/drivers.ts'
import type { InputConditions } from '../../protocol/inputs.ts'
import type { Port } from '../port.ts'
import type { Feed } from '../viewing/feed.ts'

/** The box on a pass-through port. Its picture goes to the plane without a route or a decoder. */
export class PassthroughFeed extends Emitter<{ changed: null }> implements Feed {
  readonly origin = undefined
  readonly programme = undefined
  readonly signal: Signal = { state: 'locked', strength: 0, quality: 0 }
  readonly scrambledPids: number[] = []
  unavailable: 'tuning' | 'not-connected' | 'input-failed' | null = 'tuning'
  #showing: { plane: number; unsubscribe(): void } | undefined

  constructor(
    private readonly port: Port,
    private readonly name: string,
    known: string[],
  ) {
    super()
    if (!known.length) throw new NamedError('NotSupportedError', 'The TV has no pass-through port')
    if (!known.includes(name))
      throw new NamedError('NotFoundError', `The TV has no port named ${name}; it has ${known.join(', ')}`)
  }

  get playback(): InputConditions['playback'] {
    if (!this.#showing) return 'none'
    if (this.unavailable === 'tuning') return 'buffering'
    return this.unavailable ? 'failed' : 'playing'
  }

  watch(changed: () => void): () => void {
    return this.on('changed', changed)
  }

  open(plane: number): void {
    const unsubscribe = this.port.on('passthrough.changed', (status) => status.port === this.name && this.#take(status))
    const showing = (this.#showing = { plane, unsubscribe })
    // An event may overtake the answer, and is then the newer.
    const isAwaited = (): boolean => showing === this.#showing && this.unavailable === 'tuning'
    this.port.call('passthrough.show', { port: this.name, plane }).then(
      (status) => isAwaited() && this.#take(status),
      // What failed with the drivers is done again when they are back.
      (error: unknown) => showing === this.#showing && toFailure(error).name !== 'AbortError' && this.#refuse(),
    )
  }

  close(): void {
    if (!this.#showing) return
    this.#showing.unsubscribe()
    this.port.tell('passthrough.hide', { plane: this.#showing.plane })
    this.#showing = undefined
    this.unavailable = 'tuning'
  }

  #take({ isConnected }: PassthroughStatus): void {
    this.unavailable = isConnected ? null : 'not-connected'
    this.emit('changed', null)
  }

  #refuse(): void {
    this.#showing?.unsubscribe()
    this.unavailable = 'input-failed'
    this.emit('changed', null)
  }
}
