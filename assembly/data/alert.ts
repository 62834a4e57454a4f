// The cable emergency alert message (SCTE 18 §5).

import { writeStrings } from '../atsc/strings'
import { u8At } from '../bytes'
import { Cursor } from '../cursor'
import { closeArray, closeObject, flag, integer, openArray, openEvent, openObject } from '../json'
import { writeAscii } from './fields'

export const OUT_OF_BAND_PID = 0x1ffc

function writeChannel(body: Cursor): void {
  integer('major', body.short() & 0x3ff)
  integer('minor', body.short() & 0x3ff)
}

function writeLocations(body: Cursor): void {
  openArray('locations')
  for (let left = body.byte(); left && body.isIntact; left--) {
    openObject('')
    integer('state', body.byte())
    const county = body.short()
    integer('subdivision', county >> 12)
    integer('county', county & 0x3ff)
    closeObject()
  }
  closeArray()
}

function writeExceptions(body: Cursor): void {
  openArray('exceptions')
  for (let left = body.byte(); left && body.isIntact; left--) {
    openObject('')
    if (body.byte() & 0x80) writeChannel(body)
    else integer('sourceId', body.long() & 0xffff)
    closeObject()
  }
  closeArray()
}

/** `body` is past the protocol version. */
export function readAlert(pid: i32, section: usize, body: Cursor): bool {
  openEvent('cableAlert')
  flag('isInBand', pid != OUT_OF_BAND_PID)
  integer('sequenceNumber', (u8At(section + 5) >> 1) & 0x1f)
  integer('eventId', body.short())
  writeAscii('originator', body, 3)
  writeAscii('eventCode', body, body.byte())
  writeStrings('nature', body, body.byte())
  integer('remainingSeconds', body.byte())
  integer('startGpsSeconds', body.long())
  integer('durationMinutes', body.short())
  integer('priority', body.short() & 0xf)
  openObject('details')
  integer('sourceId', body.short())
  writeChannel(body)
  closeObject()
  integer('audioSourceId', body.short())
  writeStrings('text', body, body.short())
  writeLocations(body)
  writeExceptions(body)
  body.skip(body.short() & 0x3ff)
  return body.isIntact
}
