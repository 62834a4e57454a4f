import type { IdleReason, LoadRequest, QueueItem } from '../../protocol/cast-media.ts'
import type { MediaStatus } from '../../protocol/media.ts'
import { STREAM_ERRORS } from '../../protocol/streams.ts'
import { invalid, overtaken, toCastError, type CastError } from './errors.ts'
import { bytesOf, LIMITS } from './limits.ts'
import { Queue, type QueuedItem } from './queue.ts'
import { Showing, type Cue, type Stage } from './showing.ts'

/** So many items in a row may fail before the queue is given up. */
const MAX_FAILURES = 5
const cueOf = (item: QueueItem, { time, autoplay }: Partial<Cue>): Cue => ({
  time: Math.max(0, time ?? item.startTime ?? 0),
  autoplay: autoplay ?? item.autoplay ?? true,
})

let lastSessionId = 0

function queueOf({ media, queueData = {}, repeatMode, activeTrackIds }: LoadRequest): Queue {
  const { startIndex = 0, name } = queueData
  const items = queueData.items?.length ? [...queueData.items] : media ? [{ media }] : []
  const first = items[startIndex]
  if (!items.length) throw invalid('There is no media to load')
  const { contentUrl, contentId } = media ?? first?.media ?? {}
  if (first && !contentUrl && !contentId) throw invalid('The media needs a contentUrl or a contentId')
  if (first) items[startIndex] = { ...first, ...(media && { media }), ...(activeTrackIds && { activeTrackIds }) }
  return new Queue(items, startIndex, queueData.repeatMode ?? repeatMode, name)
}

/** A media session: one queue, played from its load until it is idle. */
export class Playback {
  readonly id = ++lastSessionId
  readonly queue: Queue
  /** Until the player has stopped, what it reports is still of this session. */
  isStopping = false
  #showing: Showing
  #idleReason: IdleReason | undefined
  #failures = 0
  /** The app loaded the player, so it is the app's to stop at the end. */
  #isAdopted = false

  constructor(
    private readonly stage: Stage,
    private readonly request: LoadRequest,
    private readonly onError: (error: CastError, itemId: number) => void,
  ) {
    this.queue = queueOf(request)
    this.#showing = this.#prepare(this.#firstCue)
  }

  get showing(): Showing {
    return this.#showing
  }

  get idleReason(): IdleReason | undefined {
    return this.#idleReason
  }

  get isAdopted(): boolean {
    return this.#isAdopted
  }

  get #firstCue(): Cue {
    const { currentTime, queueData, autoplay } = this.request
    return cueOf(this.queue.current, { time: currentTime ?? queueData?.startTime, autoplay })
  }

  /** Settles when an item has loaded, or none can. */
  async start(): Promise<void> {
    const { playbackRate = 1 } = this.request
    await this.#run(this.#firstCue)
    if (playbackRate >= 2 && this.#firstCue.autoplay && this.#showing.phase.kind === 'content')
      await this.setRate(playbackRate)
  }

  adopt(): void {
    this.#isAdopted = true
    this.#showing.adopt()
  }

  /** Without an item, the queue has finished. */
  async goTo(item: QueuedItem | undefined, cue: Partial<Cue> = {}): Promise<void> {
    if (!item) return this.stop('FINISHED')
    this.queue.advanceTo(item)
    const full = cueOf(item, cue)
    this.#showing.close()
    this.#showing = this.#prepare(full)
    this.#isAdopted = false
    await this.#run(full)
  }

  /** The player winds without sound, and has no slow motion. */
  async setRate(rate: number): Promise<void> {
    const { player } = this.stage
    this.#showing.requireContent('wound')
    await player.setRate(rate && (player.status.isAudioOnly || (rate > 0 && rate < 2)) ? 1 : rate)
  }

  async stop(reason: IdleReason): Promise<void> {
    this.end(reason)
    this.isStopping = true
    try {
      await this.stage.player.stop()
    } finally {
      this.isStopping = false
    }
  }

  /** Leaves the player as it is. */
  end(reason: IdleReason): void {
    if (this.#idleReason) return
    this.#idleReason = reason
    this.#showing.close()
    this.stage.changed()
  }

  follow(status: MediaStatus): void {
    const { phase, isOpening } = this.#showing
    if (this.#idleReason || isOpening || phase.kind === 'photo') return
    if (status.state === 'playing') this.#failures = 0
    if (status.state === 'idle') this.end('CANCELLED')
    else if (status.error && phase.kind === 'content')
      this.#onEnd(toCastError({ name: STREAM_ERRORS[status.error.kind], message: status.error.message }))
    else this.#showing.follow(status)
  }

  /** What another receiver needs to go on from here. */
  store(): LoadRequest {
    const { queue, showing } = this
    const { media, activeTrackIds, phase, content } = showing
    const items = queue.window(LIMITS.answerItemBytes - Math.max(0, bytesOf(media) - LIMITS.itemBytes))
    const isPaused =
      phase.kind === 'opening'
        ? !phase.cue.autoplay
        : phase.kind === 'photo'
          ? !phase.timer.isRunning
          : this.stage.player.status.isPaused
    return {
      media,
      activeTrackIds,
      autoplay: !isPaused,
      // A live stream's time counts from where this receiver joined it.
      currentTime: content?.isLive ? undefined : showing.time,
      queueData: { name: queue.name, items, startIndex: items.indexOf(queue.current), repeatMode: queue.repeatMode },
    }
  }

  #prepare(cue: Cue): Showing {
    return new Showing(this.stage, this.queue.current, cue, (error) => this.#onEnd(error))
  }

  async #run(cue: Cue): Promise<void> {
    const showing = this.#showing
    try {
      await showing.start(cue)
      if (showing.phase.kind === 'photo') this.#failures = 0
    } catch (cause) {
      const error = toCastError(cause)
      if (this.#idleReason || showing !== this.#showing) throw overtaken()
      // A seek that came while it opened has opened it again.
      if (error.reason !== 'CANCELLED') return this.#passOver(error)
      if (this.stage.player.status.state !== 'idle') return
      this.end('CANCELLED')
      throw error
    }
  }

  async #passOver(error: CastError): Promise<void> {
    const next = this.queue.beside(1)
    this.onError(error, this.queue.currentId)
    const isWorthTrying = ++this.#failures < Math.min(MAX_FAILURES, this.queue.items.length)
    if (next && isWorthTrying && error.reason !== 'INVALID_PLAYER_STATE') return this.goTo(next)
    await this.stop('ERROR')
    throw error
  }

  #onEnd(error?: CastError): void {
    if (error?.reason === 'CANCELLED') return this.end('CANCELLED')
    const next = this.queue.following
    if (this.#isAdopted && !next) {
      if (error) this.onError(error, this.queue.currentId)
      return this.end(error ? 'ERROR' : 'FINISHED')
    }
    // A failure has been broadcast by the time that either rejects.
    ;(error ? this.#passOver(error) : this.goTo(next)).catch(() => {})
  }
}
