import { DEFAULT_RECEIVER } from '../../protocol/cast.ts'
import type { MediaInterruption } from '../../protocol/media.ts'
import type { Basis } from '../basis.ts'
import type { Client } from '../clients/clients.ts'
import type { Screen } from '../viewing/screen.ts'
import type { Session } from '../viewing/session.ts'
import { Clip } from './clip.ts'

/** Lends the main picture to clips, and sees that live TV gets it back. */
export class Stage {
  readonly session: Session
  /** The one clip that has a right to the picture, though an alert may have borrowed it. */
  #holder: Clip | undefined
  #gain = 1
  #wasShowing = false
  #wasCast = false

  constructor(
    private readonly basis: Pick<Basis, 'port' | 'clients'>,
    private readonly screen: Screen,
  ) {
    const session = (this.session = screen.session)
    // No channel or rating is known of an app's own media, so parental control has nothing to judge.
    session.on('vetting', () => session.item instanceof Clip && session.setClearance('allowed'))
    session.on('changed', () => {
      this.#applyGain()
      // An alert puts back what it found, even if that has been given up since. That is undone once all have heard.
      if (this.#isAbandoned) basis.port.detach(Promise.resolve().then(() => this.#reclaim()))
    })
    basis.clients.on('foreground', () => {
      const hasArrived = this.#isCast && !this.#wasCast
      this.#wasCast = this.#isCast
      if (hasArrived && !basis.clients.interruption.hasScreen) session.stop()
    })
  }

  shows(clip: Clip): boolean {
    return this.session.item === clip
  }

  /** Why a clip of that client's has just lost the picture. */
  interruptionOf(client: Client): MediaInterruption {
    const { clients } = this.basis
    if (clients.isStandby) return 'standby'
    if (clients.interruption.hasScreen) return 'alert'
    return client.role === 'background' ? 'background' : 'replaced'
  }

  show(clip: Clip): void {
    this.#holder = clip
    // Or a recording's parental guard would go on judging the clip.
    if (this.session.content?.recording) this.session.stop()
    this.session.tune({ item: clip })
  }

  release(clip: Clip): void {
    if (clip === this.#holder) this.#holder = undefined
    if (this.shows(clip)) this.#reclaim()
  }

  setGain(clip: Clip, gain: number): void {
    if (clip !== this.#holder) return
    this.#gain = gain
    this.#applyGain()
  }

  get #isAbandoned(): boolean {
    return this.session.item instanceof Clip && this.session.item !== this.#holder
  }

  /** The default Cast receiver covers the screen, so no channel may be heard behind its idle page or its photos. */
  get #isCast(): boolean {
    return this.basis.clients.front?.id === DEFAULT_RECEIVER.id
  }

  #reclaim(): void {
    if (!this.#isAbandoned) return
    if (this.#isCast) this.session.stop()
    else this.screen.resume()
  }

  /** Others set the gain too, so it is touched only while a clip is shown, and as one leaves. */
  #applyGain(): void {
    const isShowing = this.session.item instanceof Clip
    if (isShowing || this.#wasShowing) this.screen.setGain(isShowing ? this.#gain : 1)
    this.#wasShowing = isShowing
  }
}
