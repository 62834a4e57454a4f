// One bench's time on a board: its files, its TV, and the tidying up after it.

import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { loadBoard, type Board } from '../../host/board/profile.ts'
import { messageOf } from '../../host/files.ts'
import { shiftSystemClock, skipSystemClock, skippedMs } from '../../host/system-clock.ts'
import { dispatch, NamedError, type CallMessage, type EventMessage, type Handlers } from '../../protocol/calls.ts'
import type { ControlEvents } from '../control.ts'
import { announce, controlHandlers } from '../handlers.ts'
import { startSimulator, type Simulator, type SimulatorOptions } from '../simulator.ts'
import type { Loan } from './loan.ts'
import { Uploads } from './uploads.ts'
import { BENCH_SETTINGS, type BenchSettings, type Started, type VisitMethods } from './wire.ts'

export interface VisitSetup extends Pick<SimulatorOptions, 'captures' | 'pagePort' | 'log'> {
  board: Board
  /** Holds all that the visit writes, and is deleted at its end. */
  folder: string
  loan: Loan
}

export interface Visitor {
  send: (event: EventMessage<ControlEvents>) => void
  hangUp: () => void
}

/** Only a modulator can feed a real front end, so captures go to fakes that take the place of the real ones. */
function withFedTuners(board: Board): Board {
  if (!board.devices?.tuners) return board
  const tuners = board.tuners.length > 0 ? board.tuners : loadBoard('desktop').tuners
  return { ...board, tuners, devices: { ...board.devices, tuners: undefined, ca: undefined } }
}

/** The clock is the process's, and so would pass from one TV to the next with all that a test had done to it. */
function restoreClock(): void {
  shiftSystemClock(0)
  skipSystemClock(-skippedMs())
}

export class Visit {
  readonly #uploads: Uploads
  readonly #undo: (() => unknown)[] = []
  #starting: Promise<Started> | undefined
  readonly #handlers: Handlers<Omit<VisitMethods, 'hello'>> = {
    upload: (params) => this.#uploads.add(params),
    start: (settings) => this.#begin(() => this.#start(settings)),
    attach: () => this.#begin(() => this.#attach()),
  }

  constructor(
    private readonly setup: VisitSetup,
    private readonly visitor: Visitor,
  ) {
    this.#uploads = new Uploads(join(setup.folder, 'files'))
  }

  handle(call: CallMessage): unknown {
    return dispatch(this.#handlers, call)
  }

  async end(): Promise<void> {
    await Promise.allSettled([this.#starting, this.#uploads.settled()])
    const clear = (): Promise<void> => rm(this.setup.folder, { recursive: true, force: true, maxRetries: 3 })
    for (const step of [...this.#undo.reverse(), clear])
      await Promise.resolve()
        .then(step)
        .catch((error: unknown) => this.setup.log(`After a bench: ${messageOf(error)}`))
  }

  #begin(find: () => Promise<Simulator>): Promise<Started> {
    if (this.#starting) throw new NamedError('InvalidStateError', 'This bench has a TV already')
    return (this.#starting = find().then((simulator) => {
      Object.assign(this.#handlers, controlHandlers(simulator))
      this.#undo.push(announce(simulator, this.visitor.send))
      return { pid: process.pid, pagePort: simulator.pagePort }
    }))
  }

  async #start(given: BenchSettings): Promise<Simulator> {
    const { board, folder, loan, pagePort, log } = this.setup
    const settings: BenchSettings = Object.fromEntries(BENCH_SETTINGS.map((name) => [name, given[name]]))
    const isFed = Boolean(settings.captures?.length)
    await loan.borrow(new Promise((giveBack) => this.#undo.push(giveBack)))
    restoreClock()
    this.#undo.push(restoreClock)
    const simulator = await startSimulator({
      ...settings,
      // A factory reset on this TV must not reach the viewer's disks.
      board: { ...(isFed ? withFedTuners(board) : board), storage: { ...board.storage, folder, removable: [] } },
      captures: isFed ? settings.captures : this.setup.captures,
      dataDir: join(folder, 'data'),
      pagePort,
      log,
    })
    this.#undo.push(() => simulator.stop())
    return simulator
  }

  async #attach(): Promise<Simulator> {
    const { loan } = this.setup
    const simulator = await loan.own()
    this.#undo.push(loan.onOff(this.visitor.hangUp))
    return simulator
  }
}
