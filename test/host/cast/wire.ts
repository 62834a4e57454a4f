// A listening link, and senders that write whatever a test gives them.

import { once } from 'node:events'
import { createRequire } from 'node:module'
import { connect, type TLSSocket } from 'node:tls'
import protobuf from 'protobufjs'
import type { Test } from 'tap'
import { FrameReader, decodeMessage, encodeFrame } from '../../../runtime/host/cast/frames.ts'
import { CastLink, type LinkOptions } from '../../../runtime/host/cast/link.ts'
import type { CastLinkHostEvents, CastMessage } from '../../../runtime/protocol/cast-link.ts'

export const HEARTBEAT = 'urn:x-cast:com.google.cast.tp.heartbeat'

export const note = (payload: string, namespace = 'urn:x-cast:test'): CastMessage => ({
  source: 'sender-0',
  destination: 'receiver-0',
  namespace,
  payload,
})

const chromium = protobuf.loadSync(createRequire(import.meta.url).resolve('castv2/lib/cast_channel.proto'))

function codec(name: string): { serialize(fields: object): Buffer; parse(bytes: Uint8Array): Record<string, unknown> } {
  const type = chromium.lookupType(name)
  return {
    serialize: (fields) => Buffer.from(type.encode(fields).finish()),
    parse: (bytes) => type.toObject(type.decode(bytes)),
  }
}

/** By Chromium's cast_channel.proto, as castv2 ships it. */
export const theirs = { CastMessage: codec('CastMessage'), DeviceAuthMessage: codec('DeviceAuthMessage') }

export interface Sender {
  socket: TLSSocket
  heard: CastMessage[]
  closed: Promise<unknown>
  send(message: CastMessage): void
}

export function senderOn(socket: TLSSocket): Sender {
  const [frames, heard] = [new FrameReader(), [] as CastMessage[]]
  socket
    .on('error', () => {})
    .on('data', (chunk: Buffer) => {
      frames.push(chunk)
      for (let body; (body = frames.next());) heard.push(decodeMessage(body))
    })
  const closed = new Promise((resolve) => socket.once('close', resolve))
  return { socket, heard, closed, send: (message) => void socket.write(encodeFrame(message)) }
}

export async function dial(port: number): Promise<Sender> {
  const sender = senderOn(connect({ host: '127.0.0.1', port, rejectUnauthorized: false }))
  await once(sender.socket, 'secureConnect')
  return sender
}

export interface Wire {
  link: CastLink
  port: number
  joined: CastLinkHostEvents['cast.joined'][]
  received: CastLinkHostEvents['cast.received'][]
  left: number[]
}

export async function startLink(t: Test, dataDir: string, options?: Partial<LinkOptions>): Promise<Wire> {
  const link = new CastLink({ address: '127.0.0.1', ports: [0], dataDir, log: (text) => t.fail(text), ...options })
  t.teardown(() => link.stop())
  const wire: Wire = { link, port: await link.listen(), joined: [], received: [], left: [] }
  link.on('cast.joined', (event) => wire.joined.push(event))
  link.on('cast.received', (event) => wire.received.push(event))
  link.on('cast.left', ({ peer }) => wire.left.push(peer))
  return wire
}
