// A transport stream in UDP datagrams, bare or in RTP, to this TV or to a multicast group.

import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { setTimeout as pause } from 'node:timers/promises'
import { toFailure } from '../../protocol/calls.ts'
import { canonicalAddress, isMulticast } from '../network/addresses.ts'
import type { Policy } from '../network/hosts.ts'
import { StreamError } from './faults.ts'
import type { Presentation } from './presentation.ts'

/** As players write it: `udp://[sender]@group:port`, where the address may be left out. */
const ADDRESS = /^(?:udp|rtp):\/\/(?:([^@/]*)@)?(\[[\da-f:.]+\]|[^:/@]*):(\d{1,5})\/?(?:\?.*)?$/i
const FIRST_USER_PORT = 1024
const MAX_WAITING_BYTES = 4 << 20
/** Datagrams are passed on together, since each lot costs a write and a step of the index. */
const GATHER_MS = 20
const RTP_VERSION = 2
const RTP_HEADER_BYTES = 12
/** How many datagrams may overtake one before it counts as lost. */
const MAX_OVERTAKING = 16

interface Place {
  address: string
  port: number
  sender?: string
}

export const isDatagramUrl = (url: string): boolean => /^(udp|rtp):/i.test(url)

function placeOf(url: string, policy: Policy): Place {
  const [, from, host = '', digits] = ADDRESS.exec(url) ?? []
  const address = canonicalAddress(host.replace(/^localhost$/i, '127.0.0.1') || '0.0.0.0')
  const sender = from ? canonicalAddress(from) : undefined
  const port = Number(digits)
  if (!address || (from && !sender) || !(port >= FIRST_USER_PORT && port <= 65_535))
    throw new StreamError('format', `Write a UDP address as udp://239.1.1.1:5000, with a port from ${FIRST_USER_PORT}`)
  if (!policy.allowsHost(address, port))
    throw new StreamError('forbidden', `${address}:${port} is not among the declared hosts`)
  return { address, port, sender }
}

/** Takes the payloads out of RTP (RFC 3550 §5.1), and puts them in order. */
export class RtpOrder {
  readonly #early = new Map<number, Buffer>()
  #next: number | undefined

  take(datagram: Buffer): Buffer[] {
    const [flags = 0] = datagram
    if (flags >> 6 !== RTP_VERSION || datagram.length < RTP_HEADER_BYTES + 4) return [datagram]
    let start = RTP_HEADER_BYTES + 4 * (flags & 0x0f)
    if (flags & 0x10 && start + 4 <= datagram.length) start += 4 + 4 * datagram.readUint16BE(start + 2)
    const padding = flags & 0x20 ? (datagram.at(-1) ?? 0) : 0
    const number = datagram.readUint16BE(2)
    let next = this.#next ?? number
    const ahead = (other: number): number => (other - next) & 0xffff
    // A repeat, or too late. One that is much further back is from a sender that has started again.
    if (ahead(number) > 0xffff - 4 * MAX_OVERTAKING) return []
    this.#early.set(number, datagram.subarray(start, Math.max(0, datagram.length - padding)))
    if (this.#early.size > MAX_OVERTAKING) next = (next + Math.min(...[...this.#early.keys()].map(ahead))) & 0xffff
    const ready: Buffer[] = []
    for (let payload; (payload = this.#early.get(next)); next = (next + 1) & 0xffff) {
      ready.push(payload)
      this.#early.delete(next)
    }
    this.#next = next
    return ready
  }
}

async function* receive(place: Place, silenceMs: number, signal: AbortSignal): AsyncGenerator<Buffer, void> {
  const { address, port, sender } = place
  const isGroup = isMulticast(address)
  const socket = createSocket({ type: address.includes(':') ? 'udp6' : 'udp4', reuseAddr: isGroup, signal })
  const order = new RtpOrder()
  const waiting: Buffer[] = []
  let waitingBytes = 0
  socket.on('error', () => {}) // Silence follows, and is reported.
  socket.on('message', (datagram, from) => {
    if ((sender && canonicalAddress(from.address) !== sender) || waitingBytes > MAX_WAITING_BYTES) return
    waitingBytes += datagram.length
    waiting.push(...order.take(datagram))
  })
  try {
    await once(socket.bind(port, address), 'listening', { signal })
    socket.setRecvBufferSize(MAX_WAITING_BYTES)
    if (isGroup && sender) socket.addSourceSpecificMembership(sender, address)
    else if (isGroup) socket.addMembership(address)
    for (let silentMs = 0; silentMs < silenceMs; silentMs += GATHER_MS) {
      await pause(GATHER_MS, undefined, { signal })
      waitingBytes = 0
      if (!waiting.length) continue
      silentMs = 0
      yield Buffer.concat(waiting.splice(0))
    }
    throw new Error(`nothing has come for ${silenceMs / 1000} s`)
  } catch (error) {
    signal.throwIfAborted()
    throw new StreamError('network', `Cannot receive on ${address}:${port}: ${toFailure(error).message}`)
  } finally {
    if (!signal.aborted) socket.close()
  }
}

export function openDatagrams(url: string, policy: Policy, silenceMs: number): Presentation {
  const place = placeOf(url, policy)
  return {
    durationMs: null,
    isLive: true,
    tracks: [],
    read: (_, signal) => Promise.resolve({ startMs: 0, chunks: receive(place, silenceMs, signal) }),
  }
}
