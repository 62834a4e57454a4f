import { Emitter } from '../../protocol/calls.ts'
import type { CastAppMessage, CastSender } from '../../protocol/cast.ts'
import type { Port } from '../port.ts'
import { CONNECTION_NAMESPACE } from './requests.ts'

const MAX_CONNECTIONS_PER_PEER = 32
const EVERY_SENDER = '*'

/** Between a named sender on one socket, and the TV or its app. */
export interface Ends {
  peer: number
  source: string
  destination: string
}

export interface Connection extends Ends {
  address: string
  sender: CastSender
}

interface ConnectionsEvents {
  opened: Connection
  closed: { connection: Connection; reason: 'requested' | 'lost' }
}

/** The virtual connections, of which one socket carries several. */
export class Connections extends Emitter<ConnectionsEvents> {
  readonly #peers = new Map<number, { address: string; connections: Set<Connection> }>()

  constructor(private readonly port: Port) {
    super()
    port.on('cast.joined', ({ peer, address }) => this.#peers.set(peer, { address, connections: new Set() }))
    port.on('cast.left', ({ peer }) => {
      const connections = this.#peers.get(peer)?.connections ?? []
      this.#peers.delete(peer)
      for (const connection of connections) this.emit('closed', { connection, reason: 'lost' })
    })
  }

  /** Undefined for a peer that has gone, or that the TV itself called. */
  addressOf(peer: number): string | undefined {
    return this.#peers.get(peer)?.address
  }

  to(destination: string): Connection[] {
    return [...this.#peers.values()].flatMap(({ connections }) =>
      [...connections].filter((connection) => connection.destination === destination),
    )
  }

  find({ peer, source, destination }: Ends): Connection | undefined {
    for (const connection of this.#peers.get(peer)?.connections ?? [])
      if (connection.source === source && connection.destination === destination) return connection
    return undefined
  }

  open({ peer, source, destination }: Ends, userAgent: string): void {
    const ends = { peer, source, destination }
    const socket = this.#peers.get(peer)
    if (!socket || this.find(ends)) return
    if (socket.connections.size >= MAX_CONNECTIONS_PER_PEER) return this.close(ends)
    // Many senders call themselves sender-0, so only the socket tells them apart.
    const connection = { ...ends, address: socket.address, sender: { id: `${peer}:${source}`, userAgent } }
    socket.connections.add(connection)
    this.emit('opened', connection)
  }

  /** The sender has said goodbye. */
  release(ends: Ends): void {
    this.#remove(ends, 'requested')
  }

  /** Also tells a sender that a connection which it counts on does not exist. */
  close(ends: Ends): void {
    this.reply(ends, CONNECTION_NAMESPACE, { type: 'CLOSE' })
    this.#remove(ends, 'lost')
  }

  reply(ends: Ends, namespace: string, body: object): void {
    this.port.detach(this.send(ends, { namespace, payload: JSON.stringify(body) }))
  }

  send({ peer, source, destination }: Ends, message: CastAppMessage): Promise<null> {
    return this.port.call('cast.send', { ...message, peers: [peer], source: destination, destination: source })
  }

  /** Once to each socket, however many of the connections it carries. */
  async broadcast(connections: Connection[], message: CastAppMessage): Promise<void> {
    const source = connections[0]?.destination
    if (source === undefined) return
    const peers = [...new Set(connections.map(({ peer }) => peer))]
    await this.port.call('cast.send', { ...message, peers, source, destination: EVERY_SENDER })
  }

  #remove(ends: Ends, reason: 'requested' | 'lost'): void {
    const connection = this.find(ends)
    if (!connection) return
    this.#peers.get(ends.peer)?.connections.delete(connection)
    this.emit('closed', { connection, reason })
  }
}
