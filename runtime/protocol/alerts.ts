// Emergency alerts: what the host tells the core, and the core its clients.

import type { ChannelView } from './channels.ts'
import type { NoParams } from './drivers.ts'

export interface AlertView {
  id: string
  /** Such as 'TOR' or 'EWS'. */
  eventCode: string
  /** 0 to 15, as in SCTE 18. */
  priority: number
  text: string
  /** The channel that has the details. */
  channel: ChannelView | null
}

export interface AlertsApi {
  'alerts.current'(params: NoParams): AlertView | null
}

export interface AlertsEvents {
  /** Null when it is over. */
  alert: AlertView | null
}

export interface AlertsHostEvents {
  'parser.alert': { route: number }
}

export interface AlertsServices {
  /** Over every app. */
  'screen.showAlert'(params: { alert: AlertView | null }): null
}

export interface AlertsSettings {
  /** Where the TV is, as the alerts of its standard name places. */
  alertLocation?: string
}
