import type { TVChannel } from 'yagi:system'

function parts({ number }: TVChannel): [major: number, minor: number] {
  const [major = 0, minor = 0] = number.split('.').map(Number)
  return [major, minor]
}

/** ISDB numbers have three digits, such as "011". */
function unpadded(number: string): string {
  return number.replace(/^0+(?=\d)/, '')
}

/** The channels of all sources, as the remote control steps through them. */
export class Lineup {
  readonly channels: TVChannel[]

  constructor(channels: TVChannel[]) {
    this.channels = channels.toSorted((a, b) => parts(a)[0] - parts(b)[0] || parts(a)[1] - parts(b)[1])
  }

  /** Without data services and hidden channels, unless one is being watched. */
  listed(current: TVChannel | null): TVChannel[] {
    return this.channels.filter((channel) => (channel.type !== 'data' && !channel.isHidden) || channel === current)
  }

  /** Wraps round at the ends. */
  step(from: TVChannel | null, direction: 1 | -1): TVChannel | undefined {
    const stops = this.listed(from)
    const index = from ? stops.indexOf(from) : -1
    return index < 0 ? stops.at(direction > 0 ? 0 : -1) : stops.at((index + direction) % stops.length)
  }

  /** "10" also finds "10.1", and "7" or "007" finds either. */
  find(digits: string): TVChannel | undefined {
    const number = unpadded(digits)
    return (
      this.channels.find((channel) => channel.number === digits) ??
      this.channels.find((channel) => unpadded(channel.number) === number) ??
      this.channels.find((channel) => unpadded(channel.number).startsWith(`${number}.`))
    )
  }

  /** Whether further digits could make another channel's number. */
  canContinue(digits: string): boolean {
    const start = digits.replace(/^0+/, '')
    return this.channels.some(({ number }) => unpadded(number) !== start && unpadded(number).startsWith(start))
  }
}
