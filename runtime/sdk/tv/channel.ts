import type { ChannelView } from '../../protocol/channels.ts'
import type { NowNext, Span } from '../../protocol/guide.ts'
import type { ServiceKind } from '../../protocol/multiplex.ts'
import { core } from '../connection.ts'
import { EventTarget, fire, type Handler } from '../web/events.ts'
import { setAttributes } from './attributes.ts'
import { programOf, type TVProgram } from './program.ts'
import type { TVSource } from './source.ts'

export interface TVGetProgramsOptions {
  startTime?: number
  endTime?: number
  /** From `startTime`, where there is no `endTime`. */
  duration?: number
  /** A genre's name, or whole words of it, in any case. */
  genre?: string
}

/** As Web IDL converts it, so that a Date will do. */
function toMs(time: number | null | undefined): number | undefined {
  return time === undefined || time === null ? undefined : Number(time)
}

export function spanOf(options: TVGetProgramsOptions | null): Span {
  const { startTime, endTime, duration, genre } = options ?? {}
  const lengthMs = toMs(duration)
  const span = { fromMs: toMs(startTime), toMs: toMs(endTime), genre: genre ?? undefined }
  if (lengthMs === undefined) return span
  const fromMs = span.fromMs ?? Date.now()
  return { ...span, fromMs, toMs: span.toMs ?? fromMs + lengthMs }
}

export class TVChannel extends EventTarget<{ currentprogramchanged: { program: TVProgram | null } }> {
  oncurrentprogramchanged: Handler<{ program: TVProgram | null }> = null
  /** Yagi's own: stays the same through rescans, renumbering and renaming. */
  declare readonly id: string
  declare readonly networkId: string
  declare readonly transportStreamId: string
  declare readonly serviceId: string
  declare readonly name: string
  declare readonly number: string
  declare readonly type: ServiceKind
  declare readonly isFree: boolean
  /** Yagi's own: left out of lists and of zapping, but still reached by its number. */
  declare readonly isHidden: boolean
  readonly #source: TVSource
  /** What the app was last told is on. */
  #current: TVProgram | null | undefined

  /** @internal */
  constructor(source: TVSource) {
    super()
    this.#source = source
  }

  /** @internal */
  static update(channel: TVChannel, view: ChannelView): TVChannel {
    const { id, name, number, kind, isFree, isHidden } = view
    return setAttributes(channel, {
      id,
      networkId: String(view.originalNetworkId),
      transportStreamId: String(view.transportStreamId),
      serviceId: String(view.serviceId),
      name,
      number,
      type: kind,
      isFree,
      isHidden,
    })
  }

  /** @internal */
  static takeNowNext(channel: TVChannel, { now }: NowNext): void {
    const program = now && programOf(channel, now)
    const hasChanged = program?.eventId !== channel.#current?.eventId
    channel.#current = program
    if (hasChanged) fire(channel, 'currentprogramchanged', { program })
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
    const program = now && programOf(this, now)
    if (this.#current === undefined) this.#current = program
    return program
  }

  /** Yagi's own. */
  async getNextProgram(): Promise<TVProgram | null> {
    const { next } = await core.call('programs.nowNext', { channel: this.id })
    return next && programOf(this, next)
  }
}
