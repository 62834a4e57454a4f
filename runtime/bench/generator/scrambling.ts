// Scrambles a service with DVB-CISSA, under the test CA system of docs/test-cam.md.

import { createCipheriv, createHash } from 'node:crypto'
import { TICKS_PER_MS } from './clips.ts'
import { caDescriptor, descriptor } from './descriptors.ts'
import { concat } from './fields.ts'
import { PACKET_SIZE, type Packetiser, type PacketOptions } from './packetiser.ts'
import { shortSection } from './sections.ts'

export const TEST_CA_SYSTEM_ID = 0xff59
/** TS 103 127 §6.3.1.2 */
const INITIAL_VECTOR = Buffer.from('DVBTMCPTAESCISSA')
const KEY_SIZE = 16
const BLOCK_SIZE = 16
/** EN 300 468 §6.2.32 */
const CISSA_DESCRIPTOR = descriptor(0x65, [0x10])
const ECM_TABLE_ID = 0x80
const ECM_FORMAT = 1
/** Half of it must outlast a PES packet, and the wait for an ECM. */
const SHORTEST_KEY_PERIOD_MS = 480

export interface Scrambling {
  /** The start of each loop is sent clear for so long. */
  clearMs?: number
  /** One key for ever, as 32 hexadecimal digits. The service then has no ECMs and no CA descriptor. */
  controlWord?: string
  /** How long each key lasts, at most: the loop is cut into an even number of periods. */
  keyPeriodMs?: number
  caSystemId?: number
  /** Marks the ECMs as being for modules without the entitlement too. */
  isFreePreview?: boolean
}

export function testEcm(ecm: { even: Uint8Array; odd: Uint8Array; isFreePreview?: boolean; toggle?: number }): Buffer {
  const { even, odd, isFreePreview = false, toggle = 0 } = ecm
  return shortSection(ECM_TABLE_ID | toggle, concat([ECM_FORMAT, Number(isFreePreview), even.length], even, odd))
}

/** In place. A `parity` of 0 is the even key. */
export function scramblePackets(packets: Buffer, key: Uint8Array, parity: number): Buffer {
  for (let at = 0; at < packets.length; at += PACKET_SIZE) {
    const control = packets.readUint8(at + 3)
    if (!(control & 0x10)) continue
    const payload = packets.subarray(at + (control & 0x20 ? 5 + packets.readUint8(at + 4) : 4), at + PACKET_SIZE)
    const blocks = payload.subarray(0, payload.length - (payload.length % BLOCK_SIZE))
    blocks.set(createCipheriv('aes-128-cbc', key, INITIAL_VECTOR).setAutoPadding(false).update(blocks))
    packets[at + 3] = control | 0x80 | (parity << 6)
  }
  return packets
}

/** The keys of one service through one loop. */
export class Scrambler {
  readonly #periodTicks: number
  readonly #periods: number
  readonly #scrambling: Scrambling
  readonly #serviceId: number

  constructor(serviceId: number, scrambling: Scrambling, durationMs: number) {
    const { keyPeriodMs = 2 * SHORTEST_KEY_PERIOD_MS, controlWord } = scrambling
    if (controlWord !== undefined && !/^[\da-f]{32}$/i.test(controlWord))
      throw new RangeError(`The control word "${controlWord}" is not 32 hexadecimal digits`)
    this.#periods = 2 * Math.ceil(durationMs / keyPeriodMs / 2)
    this.#periodTicks = (durationMs * TICKS_PER_MS) / this.#periods
    if (!(this.#periodTicks >= SHORTEST_KEY_PERIOD_MS * TICKS_PER_MS))
      throw new RangeError(`A key must last ${SHORTEST_KEY_PERIOD_MS} ms at least`)
    this.#scrambling = scrambling
    this.#serviceId = serviceId
  }

  /** The header stays clear, in a packet of its own, so that whatever loops the stream can restamp it. */
  pes(packetiser: Packetiser, pid: number, pes: Buffer, ticks: number, options: PacketOptions): Buffer {
    if (ticks < (this.#scrambling.clearMs ?? 0) * TICKS_PER_MS) return packetiser.pes(pid, pes, options)
    const headerSize = 9 + pes.readUint8(8)
    const period = Math.floor(ticks / this.#periodTicks)
    const header = packetiser.pes(pid, pes.subarray(0, headerSize), options)
    const body = packetiser.continuation(pid, pes.subarray(headerSize))
    return concat(header, scramblePackets(body, this.#key(period), period % 2))
  }

  /** Halfway through a period, the next key takes the place of the last. */
  ecm(ticks: number): Buffer {
    const first = Math.floor(ticks / this.#periodTicks - 0.5) + this.#periods
    const toggle = first % 2
    const [even, odd] = [this.#key(first + toggle), this.#key(first + 1 - toggle)]
    return testEcm({ even, odd, toggle, isFreePreview: this.#scrambling.isFreePreview })
  }

  #key(period: number): Buffer {
    const { controlWord } = this.#scrambling
    if (controlWord) return Buffer.from(controlWord, 'hex')
    const seed = `${this.#serviceId}/${period % this.#periods}`
    return createHash('sha256').update(seed).digest().subarray(0, KEY_SIZE)
  }
}

/** For the PMT's programme loop. */
export function scramblingDescriptors(scrambling: Scrambling, ecmPid: number): Buffer[] {
  const { controlWord, caSystemId = TEST_CA_SYSTEM_ID } = scrambling
  return [...(controlWord ? [] : [caDescriptor(caSystemId, ecmPid)]), CISSA_DESCRIPTOR]
}
