import type { AlertView } from '../../protocol/alerts.ts'
import type { Channel } from '../../protocol/channels.ts'

/** The highest value in each of the levels of SCTE 18. All above `high` are the maximum. */
export const PRIORITY = { test: 0, low: 3, high: 11 }

/** An alert of any standard. */
export interface Alert extends Pick<AlertView, 'id' | 'eventCode' | 'priority' | 'title' | 'text' | 'regions'> {
  /** Whether the picture has to go to the details channel. */
  retunes: boolean
  /** Whether it is worth switching the TV on for. */
  isUrgent: boolean
  /** Asked again when the list changes, since an alert can come before a scan has found its channel. */
  findDetails(): Channel | undefined
}
