import { Emitter, NamedError, type Handlers, type ResultOf } from '../../protocol/calls.ts'
import type { PlayerHostEvents, PlayerServices } from '../../protocol/playback.ts'
import type { Tape } from '../../protocol/tapes.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import type { Subtitles } from '../subtitles/subtitles.ts'
import { Player, type PlayedTape } from './player.ts'

export interface PlayersParts {
  drivers: Pick<Drivers, 'call' | 'on'>
  tapes: { use(tape: Tape): Promise<PlayedTape> }
  subtitles: Pick<Subtitles, 'forgetCues'>
}

type Opened = ResultOf<PlayerServices['player.open']>

/** The players that the core has open. None outlasts the drivers. */
export class Players extends Emitter<PlayerHostEvents> {
  readonly services: Handlers<PlayerServices> = {
    'player.open': async ({ player, tape }) => {
      const opening = this.#close(player).then(() => this.#open(player, tape))
      this.#players.set(
        player,
        opening.then(
          ({ opened }) => opened,
          () => undefined,
        ),
      )
      return (await opening).result
    },
    'player.move': async ({ player, decoder, speed, positionMs }) => {
      const opened = await this.#players.get(player)
      if (!opened) throw new NamedError('InvalidStateError', `Player ${player} is not open`)
      await opened.move(decoder, speed, positionMs)
    },
    'player.close': ({ player }) => this.#close(player),
  }

  /** Promises, so that a call that overtakes the opening waits for it. */
  readonly #players = new Map<number, Promise<Player | undefined>>()

  constructor(private readonly parts: PlayersParts) {
    super()
    parts.drivers.on('restarted', () => void this.stopAll())
  }

  async stopAll(): Promise<void> {
    await Promise.allSettled([...this.#players.keys()].map((player) => this.#close(player)))
  }

  async #open(player: number, tape: Tape): Promise<{ opened: Player; result: Opened }> {
    const { drivers, tapes, subtitles } = this.parts
    const used = await tapes.use(tape)
    try {
      const { index, path, ringBytes } = used
      const programme = await index.programmeAt(0)
      if (!programme) throw new NamedError('InvalidStateError', `The ${tape.kind} has nothing to play`)
      await drivers.call('player.load', { player, path, ringBytes })
      const opened = new Player(player, used, programme, {
        drivers,
        jumped: () => subtitles.forgetCues(player),
        report: ({ isStarved: _, ...report }) => this.emit('player.moved', report),
      })
      return { opened, result: { extent: index.extent, programme } }
    } catch (error) {
      await used.release()
      throw error
    }
  }

  async #close(player: number): Promise<void> {
    const opening = this.#players.get(player)
    this.#players.delete(player)
    const opened = await opening
    if (!opened) return
    // First, so that its number is free for the next call. Drivers that have restarted do not know it.
    const unloading = this.parts.drivers.call('player.unload', { player }).catch(() => {})
    await Promise.all([opened.close(), unloading])
  }
}
