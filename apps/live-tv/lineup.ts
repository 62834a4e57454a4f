import type { TVChannel } from 'yagi:system'

function parts({ number }: TVChannel): [major: number, minor: number] {
  const [major = 0, minor = 0] = number.split('.').map(Number)
  return [major, minor]
}

/** The channels of all sources, as the remote control steps through them. */
export class Lineup {
  readonly channels: TVChannel[]

  constructor(channels: TVChannel[]) {
    this.channels = channels.toSorted((a, b) => parts(a)[0] - parts(b)[0] || parts(a)[1] - parts(b)[1])
  }

  /** Wraps round at the ends, and passes over data services and hidden channels. */
  step(from: TVChannel | null, direction: 1 | -1): TVChannel | undefined {
    const stops = this.channels.filter((channel) => (channel.type !== 'data' && !channel.isHidden) || channel === from)
    const index = from ? stops.indexOf(from) : -1
    return index < 0 ? stops.at(direction > 0 ? 0 : -1) : stops.at((index + direction) % stops.length)
  }

  /** "10" also finds "10.1". */
  find(digits: string): TVChannel | undefined {
    const number = digits.replace(/^0+(?=\d)/, '')
    return (
      this.channels.find((channel) => channel.number === number) ??
      this.channels.find((channel) => channel.number.startsWith(`${number}.`))
    )
  }

  /** Whether further digits could make another channel's number. */
  canContinue(digits: string): boolean {
    const start = digits.replace(/^0+/, '')
    return this.channels.some(({ number }) => number !== start && number.startsWith(start))
  }
}
