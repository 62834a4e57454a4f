import type { Channel } from '../../protocol/channels.ts'
import type { Scanner } from '../channels/scanner.ts'
import type { Port } from '../port.ts'
import type { Session, Target } from '../viewing/session.ts'

/** Keeps the main picture on an alert's channel, then puts it back. The last channel watched is left alone. */
export class Diversion {
  #channel: Channel | undefined
  /** Where the picture would be without the alert. Undefined until it has been moved. */
  #wayBack: { target: Target | undefined } | undefined

  constructor(
    port: Port,
    private readonly session: Session,
    private readonly scanner: Scanner,
  ) {
    // Clients are refused, but the core itself resumes the last channel when an app or a scan ends.
    // That is undone once the session has told all its listeners.
    session.on('changed', () => {
      if (this.#channel) port.detach(Promise.resolve().then(() => this.#hold()))
    })
  }

  /** Undefined ends it. */
  divertTo(channel: Channel | undefined): void {
    const former = this.#channel
    if (channel?.id === former?.id) return
    const wayBack = this.#wayBack
    const isThere = former !== undefined && this.session.channel?.id === former.id
    this.#channel = channel
    if (channel) return isThere && wayBack ? this.session.tune({ channel }) : this.#hold()
    this.#wayBack = undefined
    if (!isThere || !wayBack) return
    if (wayBack.target) this.session.tune(wayBack.target)
    else this.session.stop()
  }

  #hold(): void {
    const channel = this.#channel
    const { target } = this.session
    if (!channel || this.session.channel?.id === channel.id) return
    // A scan that has needed the picture's tuner would lose channels with it.
    if (!target && this.scanner.isBusy) return
    this.#wayBack = { target }
    this.session.tune({ channel })
  }
}
