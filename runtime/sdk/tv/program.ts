import type { GuideEvent } from '../../protocol/tables.ts'
import type { TVChannel } from './channel.ts'

export class TVProgram {
  title = ''
  /** In milliseconds since the epoch. */
  startTime = 0
  /** In milliseconds. */
  duration = 0
  description: string | null = null
  shortDescription: string | null = null

  constructor(
    readonly channel: TVChannel,
    readonly eventId: string,
  ) {}

  /** @internal */
  static update(program: TVProgram, { title = '', startMs, durationMs, summary }: GuideEvent): TVProgram {
    const description = summary || null
    return Object.assign(program, {
      title,
      startTime: startMs,
      duration: durationMs,
      description,
      shortDescription: description,
    })
  }
}
