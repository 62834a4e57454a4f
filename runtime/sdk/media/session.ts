import { MEDIA_ACTIONS, type MediaAction, type MediaMetadata } from '../../protocol/media.ts'
import { core, coreEvents, runCallback } from '../connection.ts'

export type SessionAction = MediaAction | 'next' | 'previous'

/** The TV has nothing of its own to do for these, so it sends them to the app as plain keys. */
const SKIP_KEYS = new Map<string, SessionAction>([
  ['MediaTrackNext', 'next'],
  ['MediaTrackPrevious', 'previous'],
])

const ACTIONS: readonly string[] = [...MEDIA_ACTIONS, ...SKIP_KEYS.values()]

/** What the TV knows of a player: what it shows, for Watch Next, and what the remote's keys do to it. */
export class MediaSession {
  #metadata: MediaMetadata | null = null
  readonly #handlers = new Map<SessionAction, () => unknown>()

  /** @internal */
  constructor(private readonly player: number) {}

  get metadata(): MediaMetadata | null {
    return this.#metadata
  }

  /** Lasts until the next load. */
  async setMetadata(metadata: MediaMetadata | null): Promise<void> {
    await core.call('media.setMetadata', { player: this.player, metadata })
    this.#metadata = metadata
  }

  /** Has the handler called in place of what the key would do. Null gives the action back. */
  setActionHandler(action: SessionAction, handler: (() => unknown) | null): void {
    if (!ACTIONS.includes(action)) throw new TypeError(`The action must be one of ${ACTIONS.join(', ')}`)
    if (handler) this.#handlers.set(action, handler)
    else this.#handlers.delete(action)
    this.#announce()
  }

  /** @internal The player has been given something else, or nothing. */
  reset(metadata: MediaMetadata | null): void {
    this.#metadata = metadata
    if (this.#handlers.size) this.#announce()
  }

  /** @internal Returns the function that stops it. */
  listen(isOnScreen: () => boolean): () => void {
    const act = (action: SessionAction | undefined): void => {
      const handler = action && this.#handlers.get(action)
      if (handler) runCallback(handler)
    }
    const subscriptions = [
      coreEvents.on('mediaAction', ({ player, action }) => player === this.player && act(action)),
      coreEvents.on('key', ({ key, isRepeat }) => !isRepeat && isOnScreen() && act(SKIP_KEYS.get(key))),
    ]
    return () => subscriptions.forEach((unsubscribe) => unsubscribe())
  }

  /** What would fail this fails the load too, where the app can catch it. */
  #announce(): void {
    const actions = MEDIA_ACTIONS.filter((action) => this.#handlers.has(action))
    core.call('media.takeActions', { player: this.player, actions }).catch(() => {})
  }
}
