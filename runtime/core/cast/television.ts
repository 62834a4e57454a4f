import type { CastVolume } from '../../protocol/cast.ts'
import type { Presenter } from '../alerts/presenter.ts'
import type { LifeCycle } from '../apps/life-cycle.ts'
import type { Basis } from '../basis.ts'
import type { Power } from '../power/power.ts'
import type { Speaker } from '../viewing/speaker.ts'

export interface Parts {
  lifeCycle: LifeCycle
  speaker: Speaker
  power: Power
  alerts: Presenter
}

/** What a sender may do to the TV. */
export class Television {
  constructor(
    private readonly basis: Pick<Basis, 'clients' | 'settings'>,
    readonly parts: Parts,
  ) {}

  get mayTakeScreen(): boolean {
    return !this.parts.alerts.view && !this.isLocked
  }

  /** Nothing that is cast has a rating that the TV could trust, so a block on unrated programmes blocks all of it. */
  get isLocked(): boolean {
    const parental = this.basis.settings.get('parental')
    return Boolean(parental?.isControlled && parental.limits.blocksUnrated)
  }

  get volume(): CastVolume {
    const { volume, muted } = this.parts.speaker.sound
    return { level: volume / 100, muted }
  }

  /** False during an alert, which no sender may silence. */
  setVolume({ level, muted }: Partial<CastVolume>): boolean {
    if (this.parts.alerts.view) return false
    const { clients } = this.basis
    const volume = level === undefined ? undefined : Math.round(Math.min(Math.max(level, 0), 1) * 100)
    const sound = this.parts.speaker.set({ volume, muted })
    if (clients.liveTv) clients.noteSound(clients.liveTv.client, sound)
    return true
  }

  wake(): void {
    this.parts.power.set('on')
  }
}
