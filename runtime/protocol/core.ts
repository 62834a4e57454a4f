// The core's one port: what it may ask of the host, and what the host tells it.

import type { AlertsHostEvents, AlertsServices, AlertsSettings } from './alerts.ts'
import type { ApiEvents } from './api.ts'
import type { AppState, AppsServices, RemoteEvents } from './apps.ts'
import type { CallMessage, EventMessage, ResultMessage } from './calls.ts'
import type { CastDiscoveryHostEvents, CastDiscoveryServices } from './cast-discovery.ts'
import type { CastSettings } from './cast.ts'
import type { CastBoot, CastLinkHostEvents, CastLinkServices } from './cast-link.ts'
import type { Channel, ChannelServices, ChannelSettings } from './channels.ts'
import type { CuesHostEvents, CuesServices } from './cues.ts'
import type { DriverEvents, DriverMethods, Hardware, NoParams, Rectangle, Tuning } from './drivers.ts'
import type { CiServices } from './ci.ts'
import type { GuideHostEvents, GuideServices, GuideSettings } from './guide.ts'
import type { Handover, HandoverHostEvents } from './handover.ts'
import type { HomeServices } from './home.ts'
import type { IptvServices } from './iptv.ts'
import type { AppIdentity } from './identity.ts'
import type { LibraryHostEvents, LibraryServices, LibrarySettings } from './library.ts'
import type { MaintenanceHostEvents, MaintenanceServices } from './maintenance.ts'
import type { Multiplex } from './multiplex.ts'
import type { PlayerHostEvents, PlayerServices } from './playback.ts'
import type { PowerSettings } from './power.ts'
import type { PreferencesSettings } from './preferences.ts'
import type { RecordingsSettings } from './recordings.ts'
import type { Sharing } from './resources.ts'
import type { RoutesServices } from './routes.ts'
import type { ParentalServices, ParentalSettings } from './parental.ts'
import type { SecondDisplayServices } from './second-display.ts'
import type { SignallingHostEvents } from './signalling.ts'
import type { StreamHostEvents, StreamServices } from './streams.ts'
import type { SubtitleServices } from './subtitles.ts'
import type { TapeHostEvents, TapeServices } from './tapes.ts'
import type { Sound, ViewingSettings } from './viewing.ts'

export interface Settings
  extends
    AlertsSettings,
    CastSettings,
    ChannelSettings,
    GuideSettings,
    LibrarySettings,
    ParentalSettings,
    PowerSettings,
    PreferencesSettings,
    RecordingsSettings,
    ViewingSettings {}

export interface KnownMultiplex extends Tuning {
  /** After this long a looped file has nothing new to say. */
  loopMs?: number
}

export interface Boot {
  hardware: Hardware
  /** ISO 3166 alpha-2. */
  country: string
  /** Whether the system's clock is kept right, as by NTP. */
  trustsWallClock: boolean
  /** `id` changes when other multiplexes are put on the fake air. */
  air: { id: string; multiplexes: KnownMultiplex[] }
  sharing: Sharing
  /** Without it, casting is off until the viewer turns it on. */
  cast?: CastBoot
  hasPin: boolean
  channels: Channel[]
  settings: Settings
  /** Only after a core has failed. */
  handover?: Handover
}

export const CORE_DRIVER_METHODS = [
  'tuner.tune',
  'tuner.release',
  'tuner.status',
  'ci.status',
  'ci.route',
  'ci.reset',
  'ci.send',
  'demux.open',
  'demux.setPids',
  'demux.close',
  'decoder.start',
  'decoder.update',
  'decoder.pause',
  'decoder.stop',
  'passthrough.status',
  'passthrough.show',
  'passthrough.hide',
  'secondDisplay.status',
  'plane.set',
  'audio.set',
  'power.status',
  'power.enter',
  'power.setAlarm',
] as const

export type CoreDriverMethods = Pick<DriverMethods, (typeof CORE_DRIVER_METHODS)[number]>

export interface HostServices
  extends
    AlertsServices,
    AppsServices,
    CastDiscoveryServices,
    CastLinkServices,
    ChannelServices,
    CiServices,
    CuesServices,
    GuideServices,
    HomeServices,
    IptvServices,
    LibraryServices,
    MaintenanceServices,
    ParentalServices,
    PlayerServices,
    RoutesServices,
    SecondDisplayServices,
    StreamServices,
    SubtitleServices,
    TapeServices {
  /** Routes a tuner's whole multiplex to a parser. Its events carry the route. */
  'parser.start'(params: { route: number; tuner: number }): null
  'parser.stop'(params: { route: number }): null
  'store.saveSettings'(params: Settings): null
  /** From the back to the front, and then the volume if `sound` is given. */
  'screen.showApps'(params: { clients: number[]; sound?: Sound }): null
  boot(params: NoParams): Boot
}

export type HostMethods = HostServices & CoreDriverMethods

export interface ClientInfo extends Pick<AppIdentity, 'id' | 'trust' | 'permissions'> {
  client: number
  hosts?: string[]
  /** Live TV is always there, beneath any foreground app. The bench has no screen. */
  role: 'live-tv' | AppState | 'bench'
}

export interface HostEvents
  extends
    AlertsHostEvents,
    CastDiscoveryHostEvents,
    CastLinkHostEvents,
    CuesHostEvents,
    GuideHostEvents,
    HandoverHostEvents,
    LibraryHostEvents,
    MaintenanceHostEvents,
    PlayerHostEvents,
    RemoteEvents,
    StreamHostEvents,
    TapeHostEvents,
    SignallingHostEvents,
    Pick<
      DriverEvents,
      | 'tuner.changed'
      | 'tuner.added'
      | 'decoder.changed'
      | 'ci.changed'
      | 'ci.received'
      | 'power.woke'
      | 'passthrough.changed'
      | 'secondDisplay.changed'
    > {
  /** The drivers are new, and have forgotten all that they were told. */
  'drivers.restarted': null
  'parser.multiplex': { route: number; multiplex: Multiplex }
  'client.joined': ClientInfo
  'client.left': { client: number }
  /** Where a client's video views are, in the panel's pixels. */
  'client.videoPlaced': { client: number; views: { session: number; area: Rectangle }[] }
}

export type ToCore = ResultMessage | EventMessage<HostEvents> | { type: 'request'; client: number; call: CallMessage }

export type FromCore =
  | CallMessage
  | { type: 'toClient'; client: number; message: ResultMessage | EventMessage<ApiEvents> }
  | { type: 'log'; text: string }
