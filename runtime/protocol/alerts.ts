// Emergency alerts: what the host tells the core, and the core its clients.

import type { ChannelView } from './channels.ts'
import type { CableAlert } from './data.ts'
import type { NoParams } from './drivers.ts'

export interface AlertView {
  id: string
  /** Such as 'TOR' or 'EWS'. */
  eventCode: string
  /** 0 to 15, as in SCTE 18. */
  priority: number
  /** Such as 'Tornado warning'. */
  title: string
  text: string
  /** The places that it is for, written as a location is. */
  regions: string[]
  /** The channel that has the details. */
  channel: ChannelView | null
  isDismissible: boolean
}

export interface AlertsApi {
  'alerts.current'(params: NoParams): AlertView | null
  'alerts.dismiss'(params: NoParams): null
  'alerts.getLocation'(params: NoParams): string | null
  /** A FIPS county code or an ISDB area code. With null, alerts for every place are shown. */
  'alerts.setLocation'(params: { location: string | null }): null
}

export interface AlertsEvents {
  /** Null when it is over. */
  alert: AlertView | null
}

export interface AlertsHostEvents {
  'parser.alert': { alert: CableAlert }
}

export interface AlertsServices {
  /** Over every app. */
  'screen.showAlert'(params: { alert: AlertView | null }): null
}

export interface AlertsSettings {
  /** Where the TV is, as the alerts of its standard name places. Empty if that is not known. */
  alertLocation?: string
}
