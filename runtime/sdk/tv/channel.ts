import type { ChannelView } from '../../protocol/channels.ts'
import type { NowNext, Span } from '../../protocol/guide.ts'
import type { ServiceKind } from '../../protocol/multiplex.ts'
import { core } from '../connection.ts'
import { EventTarget, fire, type Handler } from '../web/events.ts'
import { programOf, type TVProgram } from './program.ts'
import { sourceOf } from './registry.ts'
import type { TVSource } from './source.ts'

export interface TVGetProgramsOptions {
  startTime?: number
  endTime?: number
  /** From `startTime`, where there is no `endTime`. */
  duration?: number
  /** A genre's name, or whole words of it, in any case. */
  genre?: string
}

export function spanOf({ startTime, endTime, duration, genre }: TVGetProgramsOptions): Span {
  if (duration === undefined) return { fromMs: startTime, toMs: endTime, genre }
  const fromMs = startTime ?? Date.now()
  return { fromMs, toMs: endTime ?? fromMs + duration, genre }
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
  /** Yagi's own: left out of lists and of zapping, but still reached by its number. */
  isHidden = false
  readonly #source: TVSource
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
  static update(channel: TVChannel, { name, number, kind, isFree, isHidden }: ChannelView): void {
    Object.assign(channel, { name, number, type: kind, isFree, isHidden })
  }

  /** @internal */
  static takeNowNext(channel: TVChannel, { now, next }: NowNext): TVProgram[] {
    const program = now && programOf(channel, now)
    const hasChanged = program?.eventId !== channel.#current?.eventId
    channel.#current = program
    if (hasChanged) fire(channel, 'currentprogramchanged', { program })
    return [now, next].flatMap((event) => (event ? programOf(channel, event) : []))
  }

  get source(): TVSource {
    return this.#source
  }

  /** The programmes that overlap the span, earliest first. */
  async getPrograms(options: TVGetProgramsOptions = {}): Promise<TVProgram[]> {
    const events = await core.call('programs.list', { channel: this.id, ...spanOf(options) })
    return events.map((event) => programOf(this, event))
  }

  async getCurrentProgram(): Promise<TVProgram | null> {
    const { now } = await core.call('programs.nowNext', { channel: this.id })
    return now && programOf(this, now)
  }

  /** Yagi's own. */
  async getNextProgram(): Promise<TVProgram | null> {
    const { next } = await core.call('programs.nowNext', { channel: this.id })
    return next && programOf(this, next)
  }
}
