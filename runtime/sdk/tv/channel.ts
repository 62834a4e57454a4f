import type { ChannelView } from '../../protocol/channels.ts'
import type { NowNext } from '../../protocol/guide.ts'
import type { ServiceKind } from '../../protocol/multiplex.ts'
import type { GuideEvent } from '../../protocol/tables.ts'
import { core } from '../connection.ts'
import { EventTarget, fire, type Handler } from '../web/events.ts'
import { TVProgram } from './program.ts'
import { sourceOf } from './registry.ts'
import type { TVSource } from './source.ts'

export interface TVGetProgramsOptions {
  startTime?: number
  endTime?: number
  /** From `startTime`, where there is no `endTime`. */
  duration?: number
}

export class TVChannel extends EventTarget<{ currentprogramchanged: { program: TVProgram | null } }> {
  oncurrentprogramchanged: Handler<{ program: TVProgram | null }> = null
  /** Yagi's own: stays the same through rescans, renumbering and renaming. */
  readonly id: string
  readonly networkId: string
  readonly transportStreamId: string
  readonly serviceId: string
  name = ''
  number = ''
  type: ServiceKind = 'tv'
  isFree = true
  readonly #source: TVSource
  readonly #programs = new Map<number, TVProgram>()
  #current: TVProgram | null = null

  constructor(view: ChannelView) {
    super()
    this.id = view.id
    this.networkId = String(view.originalNetworkId)
    this.transportStreamId = String(view.transportStreamId)
    this.serviceId = String(view.serviceId)
    this.#source = sourceOf(view.source)
  }

  /** @internal */
  static update(channel: TVChannel, { name, number, kind, isFree }: ChannelView): void {
    Object.assign(channel, { name, number, type: kind, isFree })
  }

  /** @internal */
  static takeNowNext(channel: TVChannel, { now, next }: NowNext): TVProgram[] {
    const program = now && channel.#programOf(now)
    const hasChanged = program !== channel.#current
    channel.#current = program
    if (hasChanged) fire(channel, 'currentprogramchanged', { program })
    return [now, next].flatMap((event) => (event ? channel.#programOf(event) : []))
  }

  get source(): TVSource {
    return this.#source
  }

  /** The programmes that overlap the span, earliest first. */
  async getPrograms({ startTime, endTime, duration }: TVGetProgramsOptions = {}): Promise<TVProgram[]> {
    const fromMs = startTime ?? (duration === undefined ? undefined : Date.now())
    const toMs = endTime ?? (duration === undefined ? undefined : (fromMs ?? 0) + duration)
    return (await core.call('programs.list', { channel: this.id, fromMs, toMs })).map((event) => this.#programOf(event))
  }

  async getCurrentProgram(): Promise<TVProgram | null> {
    const { now } = await core.call('programs.nowNext', { channel: this.id })
    return now && this.#programOf(now)
  }

  /** Yagi's own. */
  async getNextProgram(): Promise<TVProgram | null> {
    const { next } = await core.call('programs.nowNext', { channel: this.id })
    return next && this.#programOf(next)
  }

  #programOf(event: GuideEvent): TVProgram {
    const program = this.#programs.get(event.eventId) ?? new TVProgram(this, String(event.eventId))
    this.#programs.set(event.eventId, program)
    return TVProgram.update(program, event)
  }
}
