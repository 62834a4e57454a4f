// What the core offers its clients: the apps, and the test bench. Each subject declares its own part.

import type { AlertsApi, AlertsEvents } from './alerts.ts'
import type { AppsApi, AppsEvents } from './apps.ts'
import type { CastApi, CastEvents } from './cast.ts'
import type { ChannelApi, ChannelEvents } from './channels.ts'
import type { CiApi, CiEvents } from './ci.ts'
import type { CuesApi, CuesEvents } from './cues.ts'
import type { GuideApi, GuideEvents } from './guide.ts'
import type { HomeApi, HomeEvents } from './home.ts'
import type { LibraryApi, LibraryEvents } from './library.ts'
import type { MaintenanceApi, MaintenanceEvents } from './maintenance.ts'
import type { MediaApi, MediaEvents } from './media.ts'
import type { ParentalApi, ParentalEvents } from './parental.ts'
import type { PlaybackApi, PlaybackEvents } from './playback.ts'
import type { PowerApi, PowerEvents } from './power.ts'
import type { RecordingsApi, RecordingsEvents } from './recordings.ts'
import type { RoutesApi, RoutesEvents } from './routes.ts'
import type { SecondDisplayApi, SecondDisplayEvents } from './second-display.ts'
import type { SignallingApi } from './signalling.ts'
import type { ViewingApi, ViewingEvents } from './viewing.ts'

export const PERMISSIONS = ['tv', 'scan', 'record', 'inputs', 'system'] as const
export type Permission = (typeof PERMISSIONS)[number]

export interface ApiMethods
  extends
    AlertsApi,
    AppsApi,
    CastApi,
    ChannelApi,
    CiApi,
    CuesApi,
    GuideApi,
    HomeApi,
    LibraryApi,
    MaintenanceApi,
    MediaApi,
    ParentalApi,
    PlaybackApi,
    PowerApi,
    RecordingsApi,
    RoutesApi,
    SecondDisplayApi,
    SignallingApi,
    ViewingApi {}

export interface ApiEvents
  extends
    AlertsEvents,
    AppsEvents,
    CastEvents,
    ChannelEvents,
    CiEvents,
    CuesEvents,
    GuideEvents,
    HomeEvents,
    LibraryEvents,
    MaintenanceEvents,
    MediaEvents,
    ParentalEvents,
    PlaybackEvents,
    PowerEvents,
    RecordingsEvents,
    RoutesEvents,
    SecondDisplayEvents,
    ViewingEvents {}
