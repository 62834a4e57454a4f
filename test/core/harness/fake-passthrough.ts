import type { Handlers } from '../../../runtime/protocol/calls.ts'
import type { HostMethods } from '../../../runtime/protocol/core.ts'
import type { Tell } from './fake-host.ts'

/** Pass-through ports. Each is connected until it is unplugged. */
export class FakePassthrough {
  /** The port that each plane shows. */
  readonly planes = new Map<number, string>()
  isBusy = false
  readonly #unplugged = new Set<string>()

  constructor(private readonly tell: Tell) {}

  readonly handlers = {
    'passthrough.status': ({ port }) => this.#status(port),
    'passthrough.show': ({ port, plane }) => {
      if (this.isBusy) throw new Error('The port is busy')
      this.planes.set(plane, port)
      return this.#status(port)
    },
    'passthrough.hide': ({ plane }) => void this.planes.delete(plane),
  } satisfies Partial<Handlers<HostMethods>>

  plug(port: string, isConnected: boolean): void {
    this.#unplugged[isConnected ? 'delete' : 'add'](port)
    this.tell('passthrough.changed', this.#status(port))
  }

  #status(port: string) {
    return { port, isConnected: !this.#unplugged.has(port) }
  }
}
