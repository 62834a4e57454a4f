// The cable emergency alert message (SCTE 18 §5).

import { multipleString } from './atsc.ts'
import { concat, sized, uint16, uint32 } from './fields.ts'
import { longSection } from './sections.ts'

export interface CableAlertSpec {
  eventId: number
  eventCode: string
  title: string
  text: string
  priority: number
  /** 0 is until it is replaced. */
  remainingSeconds: number
}

/** From the civil authorities, for every place, with no details channel. */
export function cableAlert(alert: CableAlertSpec): Buffer {
  const text = multipleString(alert.text)
  const body = concat(
    [0, ...uint16(alert.eventId)],
    Buffer.from('CIV'),
    sized(Buffer.from(alert.eventCode)),
    sized(multipleString(alert.title)),
    concat([alert.remainingSeconds], uint32(0), uint16(0), uint16(0xfff0 | alert.priority)),
    concat(uint16(0), uint16(0xfc00), uint16(0xfc00), uint16(0)), // The details channel, and the sound's source.
    concat(uint16(text.length), text),
    [1, 0, 0x0c, 0], // One place: every state and county.
    [0, 0xfc, 0], // No exceptions, and no descriptors.
  )
  return longSection(0xd8, 0, body, { version: alert.eventId })
}
