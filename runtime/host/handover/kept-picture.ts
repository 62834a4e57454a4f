import type { ParamsOf } from '../../protocol/calls.ts'
import type { DecoderSetup, DecoderStatus, DriverMethods } from '../../protocol/drivers.ts'
import type { Drivers } from '../drivers/supervisor.ts'

/** That of the main picture. */
const DECODER = 0

type Opening = ParamsOf<DriverMethods['demux.open']>

/** `offered` has been given a new start, which is held back until the route that follows it shows the tuner. */
type State = { is: 'owned' | 'kept' } | { is: 'offered'; start: DecoderSetup }

function programmeOf({ pcrPid, video, audio }: DecoderSetup): string {
  return JSON.stringify([pcrPid, video ?? audio])
}

/** Follows the main picture, so that a new core which starts the same one takes it over as it plays. */
export class KeptPicture {
  #state: State = { is: 'owned' }
  #setup: DecoderSetup | undefined
  /** The drivers' number for the route from a tuner, and the number that the core knows it by. */
  #feed: { route: number; alias: number; tuner: number } | undefined

  constructor(
    private readonly drivers: Pick<Drivers, 'call'>,
    private readonly adopted: (status: DecoderStatus) => void,
  ) {}

  /** Undefined unless it plays on with no owner. */
  get kept(): { decoder: number; route: number; tuner: number } | undefined {
    return this.#state.is === 'owned' ? undefined : this.#feed && { decoder: DECODER, ...this.#feed }
  }

  keep(): void {
    if (this.#setup && this.#feed) this.#state = { is: 'kept' }
    else this.forget()
  }

  /** Stops it, unless it has been taken over. */
  drop(): void {
    const { kept } = this
    if (!kept) return
    this.forget()
    const closing = this.drivers.call('demux.close', { route: kept.route })
    void Promise.allSettled([closing, this.drivers.call('decoder.stop', { decoder: DECODER })])
  }

  forget(): void {
    this.#state = { is: 'owned' }
    this.#setup = this.#feed = undefined
  }

  routeOf(alias: number): number {
    return alias === this.#feed?.alias ? this.#feed.route : alias
  }

  /** False if the drivers are not to be told. */
  start(setup: DecoderSetup): boolean {
    if (setup.decoder !== DECODER) return true
    if (this.#state.is === 'kept' && this.#setup && programmeOf(setup) === programmeOf(this.#setup)) {
      this.#state = { is: 'offered', start: setup }
      return false
    }
    this.drop()
    this.#setup = setup
    return true
  }

  update(setup: DecoderSetup): void {
    if (setup.decoder === DECODER) this.#setup = setup
  }

  stop(decoder: number): void {
    if (decoder !== DECODER) return
    this.drop()
    this.#setup = undefined
  }

  /** Undefined if the drivers are to be told as usual. */
  open(opening: Opening): Promise<unknown> | undefined {
    if (opening.sink !== 'decoder' || opening.decoder !== DECODER) return undefined
    const [state, feed] = [this.#state, this.#feed]
    const { route, pids } = opening
    const tuner = 'tuner' in opening ? opening.tuner : undefined
    if (state.is === 'offered' && feed && feed.tuner === tuner) {
      this.#state = { is: 'owned' }
      this.#setup = state.start
      feed.alias = route
      const updating = this.drivers.call('decoder.update', state.start).then(this.adopted)
      return Promise.all([updating, this.drivers.call('demux.setPids', { route: feed.route, pids })]).then(() => null)
    }
    if (state.is === 'offered') {
      this.drop()
      // The route's own call fails too, and is the one that is reported.
      this.drivers.call('decoder.start', (this.#setup = state.start)).catch(() => {})
    }
    this.#feed = tuner === undefined ? undefined : { route, alias: route, tuner }
    return undefined
  }

  close(route: number): void {
    if (route === this.#feed?.route) this.#feed = undefined
  }
}
