import { openTuner, type TVChannel, type TVTuner } from 'yagi:system'
import type { InsetState } from './state.ts'
import { strings } from './strings.ts'

function refusalOf(error: unknown, channel: TVChannel): string {
  const { name, message } = error as Error
  if (name !== 'QuotaExceededError') return strings().insetFailed
  return message.includes('decoder') ? strings().noDecoderForInset : strings().noTunerForInset(channel.name)
}

/** Picture in picture: a second channel, small and silent. */
export class Inset {
  #tuner: TVTuner | undefined
  /** Each change starts from where the one before it led. */
  #changes: Promise<unknown> = Promise.resolve()

  constructor(
    private readonly show: (inset: InsetState | null) => void,
    private readonly toast: (text: string) => void,
  ) {}

  get channel(): TVChannel | null {
    return this.#tuner?.currentChannel ?? null
  }

  watch(channel: TVChannel): Promise<unknown> {
    return this.#inTurn(async () => {
      await this.#close()
      await this.#open(channel)
    })
  }

  /** The small picture lets go first, so that two tuners are enough. */
  swap(main: TVTuner, tune: (channel: TVChannel) => Promise<void>): Promise<unknown> {
    return this.#inTurn(async () => {
      const [large, small] = [main.currentChannel, this.channel]
      if (!large || !small) return
      await this.#close()
      await tune(small)
      await this.#open(large)
    })
  }

  close(): Promise<unknown> {
    return this.#inTurn(() => this.#close())
  }

  #inTurn(change: () => Promise<void>): Promise<unknown> {
    return (this.#changes = this.#changes.then(change))
  }

  async #open(channel: TVChannel): Promise<void> {
    try {
      const tuner = (this.#tuner = await openTuner(channel))
      tuner.onavailabilitychanged = tuner.oncurrentchannelchanged = tuner.onscramblingchanged = () => this.#draw()
      this.#draw()
    } catch (error) {
      this.toast(refusalOf(error, channel))
    }
  }

  async #close(): Promise<void> {
    const tuner = this.#tuner
    if (!tuner) return
    this.#tuner = undefined
    this.#draw()
    // A core that has restarted has forgotten the session.
    await tuner.stop().catch(() => {})
  }

  #draw(): void {
    const [tuner, channel] = [this.#tuner, this.channel]
    if (!tuner || !channel) return this.show(null)
    const { stream, unavailableReason: unavailable, scramblingState: scrambling, block } = tuner
    this.show({ channel, stream, unavailable, scrambling, block })
  }
}
