import type { Handlers } from '../../../runtime/protocol/calls.ts'
import type { CastDiscoveryServices } from '../../../runtime/protocol/cast-discovery.ts'
import type { CastLinkServices, CastMessage } from '../../../runtime/protocol/cast-link.ts'
import type { Tell } from './fake-host.ts'

/** The host's side of casting: sockets that keep all that is sent to them. */
export class FakeCast {
  /** Undefined while the TV is not listening. */
  name: string | undefined
  readonly sent = new Map<number, CastMessage[]>()
  readonly #senders = new Set<number>()

  constructor(private readonly tell: Tell) {}

  readonly handlers: Handlers<CastLinkServices & CastDiscoveryServices> = {
    'cast.listen': ({ name }) => {
      this.name = name
      return { port: 8009, deviceId: '01234567-89ab-4def-8123-456789abcdef' }
    },
    'cast.stopListening': () => {
      this.name = undefined
      for (const peer of this.#senders) this.leave(peer)
    },
    'cast.send': ({ peers, ...message }) => peers.forEach((peer) => this.sent.get(peer)?.push(message)),
    'cast.drop': ({ peer }) => this.leave(peer),
    'cast.connect': () => ({ peer: this.#open() }),
    'cast.setStatus': () => {},
    'cast.browse': () => {},
    'cast.answerDial': () => {},
  }

  /** A sender connects. Returns its peer. */
  accept(address: string): number {
    const peer = this.#open()
    this.#senders.add(peer)
    this.tell('cast.joined', { peer, address })
    return peer
  }

  leave(peer: number): void {
    this.#senders.delete(peer)
    this.tell('cast.left', { peer })
  }

  #open(): number {
    const peer = this.sent.size + 1
    this.sent.set(peer, [])
    return peer
  }
}
