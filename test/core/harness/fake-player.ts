import { NamedError, type Handlers } from '../../../runtime/protocol/calls.ts'
import type { PlayerServices } from '../../../runtime/protocol/playback.ts'
import type { Tape } from '../../../runtime/protocol/tapes.ts'
import type { Tell } from './fake-host.ts'
import type { FakeTapes } from './fake-tapes.ts'
import type { VirtualTime } from './virtual-time.ts'

const REPORT_MS = 250

interface Open {
  tape: Tape
  positionMs: number
  speed: number
  cancel?: () => void
}

/** Players that move along the fake tapes, and hold still at their edges. */
export class FakePlayers {
  readonly open = new Map<number, Open>()

  constructor(
    private readonly tapes: FakeTapes,
    private readonly time: VirtualTime,
    private readonly tell: Tell,
  ) {}

  readonly handlers: Handlers<PlayerServices> = {
    'player.open': ({ player, tape }) => {
      const written = this.tapes.find(tape)
      if (!written) throw new NamedError('NotFoundError', 'There is no such tape')
      this.open.set(player, { tape, positionMs: 0, speed: 0 })
      return { extent: this.tapes.extentOf(tape), programme: written.programme }
    },
    'player.move': ({ player, speed, positionMs }) => {
      const open = this.open.get(player)
      if (!open) throw new NamedError('NotFoundError', 'There is no such player')
      open.cancel?.()
      open.speed = speed
      this.#report(player, open, positionMs ?? open.positionMs)
    },
    'player.close': ({ player }) => {
      this.open.get(player)?.cancel?.()
      this.open.delete(player)
    },
  }

  reset(): void {
    for (const { cancel } of this.open.values()) cancel?.()
    this.open.clear()
  }

  #report(player: number, open: Open, wantedMs: number): void {
    const extent = this.tapes.extentOf(open.tape)
    const edge = wantedMs < extent.fromMs ? 'start' : wantedMs > extent.toMs ? 'end' : undefined
    const positionMs = (open.positionMs = Math.max(extent.fromMs, Math.min(wantedMs, extent.toMs)))
    this.tell('player.moved', { player, positionMs, extent, edge })
    if (!edge && open.speed)
      open.cancel = this.time.after(REPORT_MS, () => this.#report(player, open, positionMs + open.speed * REPORT_MS))
  }
}
