import type { ChannelView } from '../../protocol/channels.ts'
import type { NowNext, Span } from '../../protocol/guide.ts'
import type { ServiceKind } from '../../protocol/multiplex.ts'
import { core } from '../connection.ts'
import { EventTarget, fire, type Handler } from '../web/events.ts'
import { TVApplication } from './application.ts'
import { setAttributes } from './attributes.ts'
import { programOf, type TVProgram } from './program.ts'
import { currentAlert } from './session-link.ts'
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

interface ChannelEvents {
  currentprogramchanged: { program: TVProgram | null }
  parentallockchanged: object
}

export class TVChannel extends EventTarget<ChannelEvents> {
  oncurrentprogramchanged: Handler<{ program: TVProgram | null }> = null
  onparentallockchanged: Handler = null
  /** Yagi's own: stays the same through rescans, renumbering and renaming. */
  declare readonly id: string
  declare readonly networkId: string
  declare readonly transportStreamId: string
  declare readonly serviceId: string
  declare readonly name: string
  declare readonly number: string
  declare readonly type: ServiceKind
  /** Whether it is free just now, as a pay channel is during a preview. */
  declare readonly isFree: boolean
  declare readonly casSystemId: string | null
  /** The index in `getCICards()` of the card that has it. */
  declare readonly caCardInUse: number | null
  declare readonly isParentalLocked: boolean
  /** Yagi's own: left out of lists and of zapping, but still reached by its number. */
  declare readonly isHidden: boolean
  /** Yagi's own, on an input's channel: the id of its app, the URL of its logo, and its group. */
  declare readonly app?: string
  declare readonly logo?: string
  declare readonly group?: string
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
      casSystemId: view.caSystemId?.toString() ?? null,
      caCardInUse: view.slot ?? null,
      isParentalLocked: view.isLocked,
      isHidden,
      ...(view.app && { app: view.app, logo: view.logo, group: view.group }),
    })
  }

  /** @internal */
  static takeNowNext(channel: TVChannel, { now }: NowNext): void {
    const program = now && programOf(channel, now)
    const hasChanged = program?.eventId !== channel.#current?.eventId
    channel.#current = program
    if (hasChanged) fire(channel, 'currentprogramchanged', { program })
  }

  /** @internal */
  static takeLock(twins: TVChannel[], isParentalLocked: boolean): void {
    for (const twin of twins) setAttributes(twin, { isParentalLocked })
    for (const twin of twins) fire(twin, 'parentallockchanged', {})
  }

  /** Whether the alert in force names it as the channel with the details. */
  get isEmergency(): boolean {
    return currentAlert()?.channel?.id === this.id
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

  /** Those that it signalled when it was last received. */
  async getApplications(): Promise<TVApplication[]> {
    const signalled = await core.call('channels.applications', { channel: this.id })
    return signalled.map((application) => new TVApplication(application))
  }

  async setParentalLock(pin: string, isLocked: boolean): Promise<void> {
    await core.call('parental.lockChannel', { pin: String(pin), channel: this.id, isLocked: Boolean(isLocked) })
  }
}
