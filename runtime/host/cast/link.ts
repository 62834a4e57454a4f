// The Cast v2 transport: senders that come in, and receivers that the TV calls, as numbered peers.

import type { TLSSocket } from 'node:tls'
import { debuglog } from 'node:util'
import { Emitter, NamedError } from '../../protocol/calls.ts'
import type { CastLinkHostEvents, CastMessage } from '../../protocol/cast-link.ts'
import type { CastProfile } from '../board/cast.ts'
import { canonicalAddress } from '../network/addresses.ts'
import { DEVICE_AUTH, answerChallenge, loadCredentials, type DeviceCredentials } from './device-auth.ts'
import { encodeFrame } from './frames.ts'
import { Identity, type TlsIdentity } from './identity.ts'
import { CAST_LIMITS, type CastLimits } from './limits.ts'
import { Listener } from './listener.ts'
import { connectToReceiver } from './outgoing.ts'
import { Peer, type PeerOptions } from './peer.ts'

/** Each costs a signature, and a sender needs one. */
const MAX_CHALLENGES = 16
const debug = debuglog('yagi')

export interface LinkOptions extends Pick<CastProfile, 'address' | 'device'> {
  /** The first that is free is taken. 0 stands for any. */
  ports: number[]
  dataDir: string
  limits?: Partial<CastLimits>
  log: (text: string) => void
}

export class CastLink extends Emitter<CastLinkHostEvents> {
  readonly identity: Identity
  readonly #limits: CastLimits
  readonly #senders = new Map<number, Peer>()
  readonly #receivers = new Map<number, Peer>()
  readonly #calls = new Set<AbortController>()
  #listener: Listener | undefined
  #lastPort: number | undefined
  #lastPeer = 0

  constructor(private readonly options: LinkOptions) {
    super()
    this.identity = new Identity(options.dataDir, options.log)
    this.#limits = { ...CAST_LIMITS, ...options.limits }
  }

  /** Gives the port. Calls to this and `stopListening` must not overlap. */
  async listen(): Promise<number> {
    if (this.#listener && this.#lastPort) return this.#lastPort
    const { address, ports, device: paths, log } = this.options
    const device = paths && loadCredentials(paths)
    await this.identity.tls()
    const take = (socket: TLSSocket, tls: TlsIdentity): void => this.#admit(socket, tls, device)
    const listener = new Listener({ identity: this.identity, limits: this.#limits, take, log })
    // Senders come back to the port that they knew.
    this.#lastPort = await listener.open(address, this.#lastPort ? [this.#lastPort, ...ports] : ports)
    this.#listener = listener
    return this.#lastPort
  }

  stopListening(): void {
    this.#listener?.close()
    this.#listener = undefined
    for (const peer of this.#senders.values()) peer.close()
  }

  async connect(host: string, port: number): Promise<number> {
    const { outgoing, handshakeMs } = this.#limits
    if (this.#receivers.size + this.#calls.size >= outgoing)
      throw new NamedError('QuotaExceededError', `The TV is connected to ${outgoing} receivers already`)
    const call = new AbortController()
    const deadline = setTimeout(() => call.abort(), handshakeMs)
    this.#calls.add(call)
    try {
      const socket = await connectToReceiver(host, port, call.signal)
      return this.#add(this.#receivers, socket, { source: 'sender-0', destination: 'receiver-0' })
    } finally {
      clearTimeout(deadline)
      this.#calls.delete(call)
    }
  }

  send(peers: number[], message: CastMessage): void {
    const frame = encodeFrame(message)
    for (const peer of peers) this.#find(peer)?.write(frame)
  }

  drop(peer: number): void {
    this.#find(peer)?.close()
  }

  stop(): void {
    this.stopListening()
    for (const call of this.#calls) call.abort()
    for (const peer of this.#receivers.values()) peer.close()
  }

  #find(peer: number): Peer | undefined {
    return this.#senders.get(peer) ?? this.#receivers.get(peer)
  }

  #admit(socket: TLSSocket, tls: TlsIdentity, device: DeviceCredentials | undefined): void {
    const address = canonicalAddress(socket.remoteAddress ?? '')
    if (!address) return void socket.destroy()
    let challenges = 0
    const peer = this.#add(this.#senders, socket, { source: 'receiver-0', destination: '*' }, (challenge) => {
      if (++challenges > MAX_CHALLENGES) throw new Error(`It has sent over ${MAX_CHALLENGES} challenges`)
      this.send([peer], answerChallenge(challenge, tls, device))
    })
    this.emit('cast.joined', { peer, address })
  }

  #add(peers: Map<number, Peer>, socket: TLSSocket, ping: PeerOptions['ping'], prove?: PeerOptions['take']): number {
    const peer = ++this.#lastPeer
    const take = (message: CastMessage): void =>
      prove && message.namespace === DEVICE_AUTH ? prove(message) : this.emit('cast.received', { ...message, peer })
    const leave = (cause: string): void => {
      debug('Cast peer %d has left: %s', peer, cause)
      peers.delete(peer)
      this.emit('cast.left', { peer })
    }
    peers.set(peer, new Peer(socket, { limits: this.#limits, ping, take, leave }))
    return peer
  }
}
