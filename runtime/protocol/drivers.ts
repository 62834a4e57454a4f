// The driver contract. docs/drivers.md explains it, and test/drivers holds the daemon to it.

import type { PowerMode, PowerStatus, Waking } from './power.ts'

export const CONTRACT_VERSION = 1

export const DRIVER_ERRORS = {
  malformed: 1,
  unknownMethod: 2,
  invalidArgument: 3,
  notFound: 4,
  unsupported: 5,
  busy: 6,
  io: 7,
  handshake: 8,
  limit: 9,
} as const

export const DELIVERY_SYSTEMS = [
  'dvb-t',
  'dvb-t2',
  'dvb-c',
  'dvb-s',
  'dvb-s2',
  'atsc',
  'atsc-c',
  'isdb-t',
  'isdb-s',
] as const
export type DeliverySystem = (typeof DELIVERY_SYSTEMS)[number]

/** In a PID filter, stands for every PID. */
export const ALL_PIDS = 0x2000

export const MODULATIONS = [
  'qpsk',
  '8psk',
  '16apsk',
  '32apsk',
  'dqpsk',
  'qam16',
  'qam32',
  'qam64',
  'qam128',
  'qam256',
  '8vsb',
  '16vsb',
] as const
export type Modulation = (typeof MODULATIONS)[number]

export const POLARISATIONS = ['horizontal', 'vertical', 'left', 'right'] as const

/** What is left out, the tuner finds for itself. */
export interface Tuning {
  deliverySystem: DeliverySystem
  /** For a satellite, as it is sent: before the LNB. */
  frequencyHz: number
  bandwidthHz?: number
  /** In symbols a second. */
  symbolRate?: number
  /** One of MODULATIONS. */
  modulation?: string
  /** The PLP of DVB-T2, the input stream of DVB-S2, or the transport stream of ISDB-S. */
  streamId?: number
  polarisation?: (typeof POLARISATIONS)[number]
  /** The input of the DiSEqC switch, from 0. */
  dish?: number
}

/** What a tuner sends up the cable to a dish. */
export interface DishControl {
  oscillatorHz: number
  voltage: 13 | 18
  /** The 22 kHz tone. */
  tone: boolean
  /** The bytes of one message. */
  diseqc?: number[]
}

export type FrontEndSetup = Omit<Tuning, 'polarisation' | 'dish'> & Partial<DishControl>

export interface Rectangle {
  x: number
  y: number
  width: number
  height: number
}

export interface Hardware {
  version: number
  maxFrameBytes: number
  capabilities: string[]
  /** A tuner is present unless it says otherwise. */
  tuners: { deliverySystems: DeliverySystem[]; isPresent?: boolean }[]
  decoders: number
  slots: number
  /** The names of the pass-through ports, where there are any. */
  passthroughs?: string[]
  secondDisplay?: SecondDisplay
  display: { width: number; height: number }
}

export interface TunerStatus {
  tuner: number
  /** Echoes the tune that this is about. */
  tag: number
  state: 'idle' | 'searching' | 'locked' | 'no-signal' | 'absent'
  /** 0 to 100. */
  strength: number
  /** 0 to 100. */
  quality: number
  /** 0 until the first lock. */
  lockTimeMs: number
}

export type StreamState = 'none' | 'waiting' | 'playing' | 'starved' | 'unsupported'

export interface DecoderStatus {
  decoder: number
  /** Echoes the start that this is about. */
  tag: number
  video: StreamState
  audio: StreamState
  width: number
  height: number
  pictures: number
  latePictures: number
  deinterlaced: boolean
  /** The 90 kHz timestamp of what is seen and heard now. */
  pts: number | null
}

export interface DecoderSetup {
  decoder: number
  tag?: number
  pcrPid?: number
  video?: { pid: number; codec: string }
  audio?: { pid: number; codec: string }
}

export type RouteSource = { tuner: number } | { player: number }

export interface PlayerStatus {
  /** Of the next packet that it will send. */
  offset: number
  /** It has `ended` or `failed` only once its decoder has played all that was sent. */
  state: 'playing' | 'ended' | 'failed'
}

export const DISK_FAULTS = ['no-space', 'disk-slow', 'disk-removed', 'disk-error'] as const

export interface TapeSetup {
  path: string
  transportStreamId: number
  serviceId: number
  pmtPid: number
  /** Free space that it leaves alone. */
  reserveBytes?: number
  ringBytes?: number
  /** Where the stream that it carries on from ends. */
  endBytes?: number
  /** Another tape's route, which is copied in first from the key frame at `keepFromBytes`. */
  keepRoute?: number
  keepFromBytes?: number
}

export interface TapeStatus {
  route: number
  endBytes: number
  /** Any but `writing` is its last. */
  state: 'writing' | 'closed' | (typeof DISK_FAULTS)[number]
}

export type RouteSink =
  | { sink: 'host' }
  | { sink: 'decoder'; decoder: number }
  | { sink: 'file'; path: string }
  | { sink: 'standby'; videoPid: number }
  | ({ sink: 'tape' } & TapeSetup)

/** A file or FIFO, or a UDP port. `ageMs` starts a file as if it had been on the air for that long. */
export type AirSource = { path: string; ageMs?: number } | { address: string; port: number }

export interface SlotStatus {
  slot: number
  /** It is `ready` while a transport connection is open. No session outlives that. */
  state: 'empty' | 'inserted' | 'ready' | 'error'
  tuner: number | null
  packets: number
}

export const CAM_FAULTS = ['none', 'mute', 'slow', 'pulled', 'malformed', 'malformed-transport'] as const

/** The fake module. docs/drivers.md gives the defaults. */
export interface CamSettings {
  name?: string
  softwareVersion?: string
  region?: string
  pairingState?: string
  pin?: string
  caSystemIds?: number[]
  /** How many services it descrambles at once. */
  sessions?: number
  /** The service ids that it may descramble. */
  entitlements?: number[] | 'all'
  /** By service id, in hex: 16 bytes for DVB-CISSA, 8 for CSA2. */
  controlWords?: Record<number, string>
  /** The buffer size that it offers the link layer. */
  bufferBytes?: number
  fault?: (typeof CAM_FAULTS)[number]
}

export interface PassthroughStatus {
  port: string
  /** Something is plugged in, and sends a picture. */
  isConnected: boolean
}

/** An output for a second display. Its size is in pixels, and is the same whatever is plugged in. */
export interface SecondDisplay {
  name: string
  width: number
  height: number
}

export interface SecondDisplayStatus {
  isConnected: boolean
}

export interface Still {
  width: number
  height: number
  rgba: Uint8Array
}

export interface KeyChange {
  /** Linux's number for the key, such as 402 for KEY_CHANNELUP. */
  code: number
  isDown: boolean
}

interface RandomDamage {
  /** From 0 to 1. */
  rate: number
  pid?: number
  seed?: number
}

export type NoParams = Record<string, never>

/** Each method as a function type: its one map of arguments, and its result. */
export interface DriverMethods {
  hello(params: { version: number; token?: string; events?: boolean }): Hardware
  /** A fault: the daemon stands still for this long before each later call. */
  'daemon.setDelay'(params: { delayMs: number }): null

  'tuner.tune'(params: FrontEndSetup & { tuner: number; tag?: number }): null
  'tuner.release'(params: { tuner: number }): null
  'tuner.status'(params: { tuner: number }): TunerStatus
  /** For fake tuners only, as is the next. With no `tuner`, for all of them. */
  'tuner.plug'(params: { tuner?: number; present?: boolean }): null
  /** Changes what is given. A `lockMs` of 0 is the board's own. */
  'tuner.setFault'(params: { tuner?: number; lockMs?: number; locks?: boolean }): null

  'ci.status'(params: { slot: number }): SlotStatus
  'ci.route'(params: { slot: number; tuner?: number }): null
  'ci.reset'(params: { slot: number }): null
  /** One SPDU, in hex. */
  'ci.send'(params: { slot: number; spdu: string }): null

  'cam.insert'(params: CamSettings & { slot: number }): null
  'cam.remove'(params: { slot: number }): null
  /** Pulls the module out, or puts the last one back as it was. */
  'cam.plug'(params: { slot: number; present?: boolean }): null
  'cam.set'(params: CamSettings & { slot: number }): null
  /** Adds the slot's exchange to a pcap file; with no path, stops. */
  'cam.log'(params: { slot: number; path?: string }): null

  'demux.open'(params: { route: number; pids: number[] } & RouteSource & RouteSink): null
  'demux.setPids'(params: { route: number; pids: number[] }): null
  'demux.close'(params: { route: number }): null
  'demux.stats'(params: { route: number }): { packets: number; overflowPackets: number }
  /** Sent as a notification on a new connection, which from then on carries the route's packets. */
  'demux.read'(params: { route: number; token?: string }): null

  /** With `ringBytes`, offsets are taken modulo that. */
  'player.load'(params: { player: number; path: string; ringBytes?: number }): null
  /** Empties its decoder, and sends the bytes from `offset` to `end` as fast as that takes them. */
  'player.seek'(params: { player: number; offset: number; end: number }): null
  'player.extend'(params: { player: number; end: number }): null
  'player.status'(params: { player: number }): PlayerStatus
  'player.unload'(params: { player: number }): null

  'tape.update'(params: { route: number; pmtPid: number }): null
  /** For fakes only. It holds for the tapes under `folder`, or for all, until the next call. */
  'disk.setFault'(params: { fault: (typeof DISK_FAULTS)[number] | 'none'; folder?: string }): null

  'decoder.start'(params: DecoderSetup): DecoderStatus
  'decoder.update'(params: DecoderSetup): DecoderStatus
  'decoder.stop'(params: { decoder: number }): null
  /** Freezes the picture and silences the sound, until `paused` is false or it is started again. */
  'decoder.pause'(params: { decoder: number; paused?: boolean }): DecoderStatus
  'decoder.status'(params: { decoder: number }): DecoderStatus

  'passthrough.status'(params: { port: string }): PassthroughStatus
  /** The plane's decoder stays stopped until `passthrough.hide`. */
  'passthrough.show'(params: { port: string; plane: number }): PassthroughStatus
  'passthrough.hide'(params: { plane: number }): null
  /** For fake ports only. With no picture, it unplugs. */
  'passthrough.plug'(params: { port: string } & Partial<Still>): null

  'plane.set'(params: { plane: number; blank?: boolean } & Partial<Rectangle>): null
  'audio.set'(params: { volume?: number; muted?: boolean; decoder?: number }): null
  /** Premultiplied RGBA, shown at the next `ui.commit`. */
  'ui.draw'(params: Rectangle & { rgba: Uint8Array }): null
  'ui.commit'(params: NoParams): null

  'secondDisplay.status'(params: NoParams): SecondDisplayStatus
  'secondDisplay.draw'(params: Rectangle & { rgba: Uint8Array }): null
  'secondDisplay.commit'(params: NoParams): null
  'secondDisplay.capture'(params: NoParams): Still
  /** For a fake only. */
  'secondDisplay.plug'(params: { present?: boolean }): null

  'screen.capture'(params: NoParams): { width: number; height: number; rgba: Uint8Array }
  'monitor.start'(params: NoParams): null

  /** Works a key of the fake remote control, which every board has. */
  'input.set'(params: { code: number; isDown?: boolean }): null

  'power.status'(params: NoParams): PowerStatus
  'power.enter'(params: { mode: PowerMode }): null
  /** By the board's own clock. 0 clears it. */
  'power.setAlarm'(params: { afterMs: number }): null
  /** The board resets unless this comes again in time. 0 disarms it. */
  'power.feedWatchdog'(params: { timeoutMs: number }): null

  'air.add'(params: Tuning & AirSource): { loopMs: number; port: number }
  /** A file of the same length takes over at the loop's seam, which is `delayMs` away. */
  'air.replace'(params: Tuning & { path: string }): { delayMs: number }
  'air.remove'(params: Tuning): null
  'air.setSignal'(params: Partial<Tuning> & { strength: number; quality: number }): null
  'air.flipBits'(params: Partial<Tuning> & RandomDamage & { isMarked?: boolean }): null
  'air.losePackets'(params: Partial<Tuning> & RandomDamage & { burst?: number }): null
  'air.shiftTime'(params: Partial<Tuning> & { seconds: number }): null
  'air.insert'(params: Tuning & { pid: number; packets: Uint8Array; periodMs: number }): null
}

export interface DriverEvents {
  'tuner.changed': TunerStatus
  /** A tuner that `hello` did not list has been plugged in. It is idle. */
  'tuner.added': { tuner: number; deliverySystems: DeliverySystem[] }
  'decoder.changed': DecoderStatus
  'passthrough.changed': PassthroughStatus
  'secondDisplay.changed': SecondDisplayStatus
  'tape.changed': TapeStatus
  'ci.changed': SlotStatus
  /** One SPDU, in hex. */
  'ci.received': { slot: number; spdu: string }
  /** A held key is not repeated, and each press is followed by its release. */
  'input.key': KeyChange
  'power.woke': Waking
  'monitor.picture': { timeUs: number; jpeg: Uint8Array }
  /** 48 kHz stereo, signed 16 bits, little-endian. */
  'monitor.sound': { timeUs: number; pcm: Uint8Array }
}
