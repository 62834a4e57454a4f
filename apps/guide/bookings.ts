import { getSeries, type Series, type TVRecording } from 'yagi:recordings'
import type { TVProgram } from 'yagi:guide'

/** What is to be recorded, looked up by programme. It never changes: a new one is read. */
export class Bookings {
  readonly #byChannel = new Map<string, TVRecording[]>()

  constructor(
    recordings: TVRecording[] = [],
    private readonly series: Series[] = [],
  ) {
    for (const recording of recordings) {
      if (recording.state === 'stopped') continue
      const { id } = recording.channel
      this.#byChannel.set(id, [...(this.#byChannel.get(id) ?? []), recording])
    }
  }

  static async read(): Promise<Bookings> {
    return new Bookings(...(await Promise.all([navigator.tv.getRecordings(), getSeries()])))
  }

  /** A booking by times counts for the programmes whose middle it holds. */
  of({ channel, eventId, startTime, duration }: TVProgram): TVRecording | undefined {
    const middleMs = startTime + duration / 2
    return this.#byChannel.get(channel.id)?.find((recording) => {
      if (recording.endTime <= startTime || recording.startTime >= startTime + duration) return false
      return recording.program?.eventId === eventId || (recording.startTime <= middleMs && middleMs < recording.endTime)
    })
  }

  seriesOf(program: TVProgram): Series | undefined {
    const ruleId = this.of(program)?.seriesRuleId
    return this.series.find(
      ({ id, channelId, seriesId, title }) =>
        id === ruleId ||
        (channelId === program.channel.id && (seriesId ? seriesId === program.seriesId : title === program.title)),
    )
  }
}
