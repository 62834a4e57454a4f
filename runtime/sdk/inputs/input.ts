import { toFailure } from '../../protocol/calls.ts'
import { INPUT_LIMITS, SET_UP_LINK } from '../../protocol/inputs.ts'
import type { InputChannel, InputProgramme, InputView } from '../../protocol/inputs.ts'
import { core, coreEvents, runCallback } from '../connection.ts'
import { DOMException } from '../web/dom-exception.ts'
import { inBatches, type Items } from './batches.ts'
import { HOUR_MS, withFiller, type Programme, type TimeSpan } from './filler.ts'
import { serveRecordings, type TuneRecording } from './recording-session.ts'
import { serveSessions, type Tune } from './session.ts'

const DEFAULT_SYNC_MS = 12 * HOUR_MS
const MIN_AHEAD_MS = 48 * HOUR_MS

export interface InputDefinition {
  name?: string
  /** The whole list. A sync removes the channels that are no longer in it, unless it fails. */
  channels?: InputChannel[] | (() => Items<InputChannel> | Promise<Items<InputChannel>>)
  programmes?(channel: InputChannel, span: TimeSpan): Iterable<Programme> | Promise<Iterable<Programme>>
  /** Fills the gaps in the guide with programmes named after the channel. */
  filler?: boolean
  /** The last step of each sync, when the channels are stored. */
  afterSync?(): unknown
  /** At least 15 minutes. 12 hours by default, where there is anything that could change. */
  syncEveryMs?: number
  /** Has the screen until it settles. Nothing is synced until it has once resolved to anything but false. */
  setUp?(): unknown
  /** Called for each tune. Without it, the TV plays the channels' URLs by itself. */
  tune?: Tune
  /** Called for each try at a recording. Without it, the TV records the channels' URLs by itself. */
  record?: TuneRecording
  /** How many recordings may run at once, up to 16. With 0, its channels cannot be recorded. */
  maxRecordings?: number
}

let isDefined = false

/** An app has one input. Call it as the app starts, since the TV starts the app whenever the input is needed. */
export function defineInput(definition: InputDefinition): Input {
  if (isDefined) throw new DOMException('The app has defined its input already', 'InvalidStateError')
  isDefined = true
  return new Input(definition)
}

export class Input {
  /** Settles when the input is declared, and the sync or set-up that it began with is over. */
  readonly ready: Promise<void>
  readonly #definition: InputDefinition
  readonly #syncEveryMs: number | undefined
  #isSetUp = false
  #syncing: Promise<void> | undefined

  /** @internal */
  constructor(definition: InputDefinition) {
    const { channels, programmes, filler, syncEveryMs, tune } = definition
    const mayChange = typeof channels === 'function' || programmes !== undefined || filler === true
    this.#definition = definition
    this.#syncEveryMs = syncEveryMs ?? (mayChange ? DEFAULT_SYNC_MS : undefined)
    serveSessions(tune)
    serveRecordings(definition.record)
    const declared = this.#declare()
    this.ready = declared.then((view) => this.#begin(view))
    runCallback(() => this.ready)
    coreEvents.on('inputSync', () => runCallback(() => declared.then(() => this.#syncQuietly())))
    // After a restart of the core. If this fails, it has restarted again.
    coreEvents.on('joined', () => void this.#declare().catch(() => {}))
    coreEvents.on('lifeCycle', (event) => {
      if (event.type === 'link' && event.link === SET_UP_LINK)
        runCallback(() => declared.then(() => this.#setUpAndLeave()))
    })
  }

  /** Runs the definition's `setUp` and syncs. An app calls it when it is opened some other way than from settings. */
  async setUp(): Promise<boolean> {
    if ((await this.#definition.setUp?.()) === false) return false
    await core.call('inputs.finishSetUp', {})
    this.#isSetUp = true
    await this.#syncQuietly()
    return true
  }

  /** Follows any sync that is under way. */
  sync(): Promise<void> {
    const syncing: Promise<void> = Promise.allSettled([this.#syncing])
      .then(() => this.#sync())
      .finally(() => this.#syncing === syncing && (this.#syncing = undefined))
    return (this.#syncing = syncing)
  }

  /** Adds them, or updates them in place by their keys. */
  putChannels(channels: Items<InputChannel>): Promise<void> {
    return inBatches(
      channels,
      ({ key }) => `Channel ${key}`,
      (batch) => core.call('inputs.putChannels', { channels: batch }),
    )
  }

  removeChannels(keys: Items<string>): Promise<void> {
    return inBatches(keys, String, (batch) => core.call('inputs.removeChannels', { keys: batch }))
  }

  /** Those of a channel replace what it has from their first start to their last end. */
  putProgrammes(programmes: Items<InputProgramme>): Promise<void> {
    return inBatches(
      programmes,
      ({ channel, title }) => `${title} on channel ${channel}`,
      (batch) => core.call('inputs.putProgrammes', { programmes: batch }),
    )
  }

  /** The input's own, as they are stored, in order of number. */
  async *getChannels(): AsyncGenerator<InputChannel> {
    const count = INPUT_LIMITS.channelsInBatch
    for (let from = 0; ; from += count) {
      const page = await core.call('inputs.getChannels', { from, count })
      yield* page
      if (page.length < count) return
    }
  }

  async #declare(): Promise<InputView> {
    const { name, tune, record, maxRecordings, setUp } = this.#definition
    const view = await core.call('inputs.declare', {
      name,
      hasSessions: tune !== undefined,
      hasRecordingSessions: record !== undefined,
      maxRecordings,
      needsSetUp: setUp !== undefined,
      syncEveryMs: this.#syncEveryMs,
    })
    this.#isSetUp = view.isSetUp
    return view
  }

  async #begin({ isSetUp, syncedAtMs }: InputView): Promise<void> {
    const { channels } = this.#definition
    if ((await core.call('apps.link', {})) === SET_UP_LINK) return this.#setUpAndLeave()
    // A list in the code may have changed with the code.
    const isDue = isSetUp && channels !== undefined && (syncedAtMs === undefined || Array.isArray(channels))
    if (isDue) await (this.#syncing?.catch(() => {}) ?? this.#syncQuietly())
  }

  async #setUpAndLeave(): Promise<void> {
    await this.setUp()
    await core.call('apps.leave', {})
  }

  /** The TV has been told of a failure, and tries again later. */
  #syncQuietly(): Promise<void> {
    return this.sync().catch((error: unknown) => console.warn('The sync failed:', toFailure(error).message))
  }

  async #sync(): Promise<void> {
    const { channels, programmes, filler, afterSync } = this.#definition
    await core.call('inputs.beginSync', {})
    try {
      if (!this.#isSetUp) throw new DOMException('The input has yet to be set up', 'InvalidStateError')
      if (channels) await this.putChannels(Array.isArray(channels) ? channels : await channels())
      if (channels) await core.call('inputs.pruneChannels', {})
      if (programmes ?? filler) await this.putProgrammes(this.#programmes())
      await afterSync?.()
    } catch (error) {
      await core.call('inputs.endSync', { failure: toFailure(error).message })
      throw error
    }
    await core.call('inputs.endSync', {})
  }

  async *#programmes(): AsyncGenerator<InputProgramme> {
    const { programmes, filler } = this.#definition
    const fromMs = Math.floor(Date.now() / HOUR_MS) * HOUR_MS
    const span = { fromMs, toMs: fromMs + Math.max(MIN_AHEAD_MS, 2 * (this.#syncEveryMs ?? 0)) }
    for await (const channel of this.getChannels()) {
      const listed = [...((await programmes?.(channel, span)) ?? [])].sort((a, b) => a.startMs - b.startMs)
      for (const programme of filler ? withFiller(channel, listed, span) : listed)
        yield { ...programme, channel: channel.key }
    }
  }
}
