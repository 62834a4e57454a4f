// The bench's end of the way to a TV: to a process on this machine, or to a board.

import type { Caller, EventMessage } from '../protocol/calls.ts'
import type { ControlEvents, ControlMethods } from './control.ts'
import type { Tv } from './tv.ts'

export type Control = Pick<Caller<ControlMethods>, 'call'>

export interface TvLink extends Pick<Tv, 'pids' | 'ports'> {
  control: Control
  /** Gives the path at which the TV can read a file of the bench's. */
  place: (path: string) => Promise<string>
  stop: () => Promise<void>
}

/** What a TV has last said of itself. */
export class Announcements {
  readonly pids = { runtime: 0, drivers: 0 }
  readonly ports: { page?: number; cast?: number; dial?: number } = {}

  take(event: EventMessage<ControlEvents>): void {
    if (event.name === 'driversPid') this.pids.drivers = event.data
    if (event.name === 'castPorts') {
      delete this.ports.cast
      delete this.ports.dial
      Object.assign(this.ports, event.data)
    }
  }
}
