// What the page and its server say to each other: JSON as text messages, pictures and sound as binary ones.

import type { TunerStatus } from '../../protocol/drivers.ts'
import type { Use } from '../../protocol/resources.ts'
import type { ActiveFault, Fault } from '../faults/kinds.ts'

export const SOCKET_PATH = '/monitor'
/** Takes a POST of a `FaultOrder`, and answers with the faults then in force. */
export const FAULTS_PATH = '/faults'
/** Takes a POST of a transport stream, and answers with an `AiredCapture`. */
export const CAPTURES_PATH = '/captures'

export type FaultOrder = { apply: Fault } | { clear: number | 'all' }

/** The drivers read a file through before they answer any call, and are replaced if that takes 5 s. */
export const MAX_CAPTURE_BYTES = 512 << 20
export const TOO_LARGE = `It is over the limit of ${MAX_CAPTURE_BYTES >> 20} MB; cut it shorter, or name it to “yagi run”`

export interface AiredCapture {
  frequencyHz: number
  channels: { number: string; name: string }[]
}

export interface TunerReading extends Pick<TunerStatus, 'state' | 'strength' | 'quality'> {
  id: number
  frequencyHz: number | null
  holders: Use[]
  errorsPerSecond: Record<'continuity' | 'transport' | 'crc', number>
  pids: { pid: number; bitsPerSecond: number }[]
}

export interface Readings {
  /** None while the drivers do not answer. */
  tuners: TunerReading[]
  apps: { id: string; heapBytes: number }[]
  faults: ActiveFault[]
}

export interface ReadingsMessage {
  readings: Readings
}

export type MonitorState = 'live' | 'restarting' | 'unsupported'

export interface StateMessage {
  state: MonitorState
}

export const MAX_CONSOLE_LINES = 500

export interface ConsoleLine {
  /** A `notice` is about the app; the rest are from it, or are its faults. */
  level: 'log' | 'warn' | 'error' | 'notice'
  text: string
}

/** Sent only while an app is being developed. */
export interface ConsoleMessage {
  lines: ConsoleLine[]
}

/** `key` presses and releases at once. The TV repeats a key from its `down` to its `up`. */
export const KEY_ACTIONS = ['key', 'down', 'up'] as const
export type KeyAction = (typeof KEY_ACTIONS)[number]

/** Each picture is answered with `decoded`, which is how the server knows the browser's pace. */
export type ViewerMessage = { type: KeyAction; key: string } | { type: 'decoded' }

const KINDS = ['picture', 'sound'] as const
/** The time as a 64-bit float, then the kind. */
const HEADER_BYTES = 9

export interface Output {
  kind: (typeof KINDS)[number]
  /** When it is due, by the drivers' clock. */
  timeUs: number
  /** A JPEG, or 48 kHz stereo PCM: signed 16 bits, little-endian. */
  bytes: Uint8Array
}

export function packOutput({ kind, timeUs, bytes }: Output): Uint8Array {
  const message = new Uint8Array(HEADER_BYTES + bytes.length)
  const header = new DataView(message.buffer)
  header.setFloat64(0, timeUs)
  header.setUint8(8, KINDS.indexOf(kind))
  message.set(bytes, HEADER_BYTES)
  return message
}

export function unpackOutput(message: ArrayBuffer): Output & { bytes: Uint8Array<ArrayBuffer> } {
  const header = new DataView(message)
  const kind = KINDS[header.getUint8(8)]
  if (!kind) throw new TypeError('The message is neither a picture nor sound')
  return { kind, timeUs: header.getFloat64(0), bytes: new Uint8Array(message, HEADER_BYTES) }
}
