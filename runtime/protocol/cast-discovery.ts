// Finding Cast receivers on the network, and DIAL: what the core may ask of the host, and what the host tells it.

export interface FoundReceiver {
  /** Its `id` key. A TV never finds itself. */
  id: string
  name: string
  model: string
  /** An IPv4 address, for `cast.connect`. */
  host: string
  port: number
  hasVideo: boolean
  hasAudio: boolean
  isBusy: boolean
  /** What it says that it is doing; empty when idle. */
  statusText: string
}

export interface DialRequest {
  request: number
  action: 'status' | 'launch' | 'stop'
  /** The DIAL name in the URL. */
  name: string
  /** The sender's. */
  address: string
  /** The `Origin` header, which a web page cannot leave out. */
  origin: string | null
  payload: string
}

/**
 * `running` and `stopped` answer a stop with how the app was found. `refused` is the viewer's answer, or the app's to
 * an origin; `unavailable` may pass, as an alert does.
 */
export type DialOutcome = 'running' | 'stopped' | 'unknown' | 'refused' | 'unavailable'

export interface CastDiscoveryServices {
  /** Finds nothing on a board whose casting is bound to loopback. Turning it on again reports all that is known. */
  'cast.browse'(params: { isOn: boolean }): null
  'cast.answerDial'(params: { request: number; outcome: DialOutcome }): null
}

export interface CastDiscoveryHostEvents {
  'cast.found': FoundReceiver
  'cast.changed': FoundReceiver
  'cast.lost': { id: string }
  'cast.dialed': DialRequest
}
