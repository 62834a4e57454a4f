// The event information table (ATSC A/65 §6.5) and the extended text table (§6.6).

import { Cursor } from '../cursor'
import { closeArray, closeObject, integer, openArray, openObject } from '../json'
import { soundEnd } from '../mpeg/descriptors'
import { writeCaptionServices } from './captions'
import { writeAdvisories } from './ratings'
import { writeStrings } from './strings'

export function readEit(body: Cursor): void {
  openArray('events')
  for (let left = body.byte(); left && body.isIntact; left--) {
    openObject('')
    integer('eventId', body.short() & 0x3fff)
    integer('startGpsSeconds', body.long())
    const lengths = body.long()
    integer('durationSeconds', (lengths >> 8) & 0xfffff)
    writeStrings('title', body, lengths & 0xff)
    const descriptors = body.skip(body.short() & 0xfff)
    const end = soundEnd(descriptors, body.at)
    writeAdvisories(descriptors, end)
    writeCaptionServices(descriptors, end)
    closeObject()
  }
  closeArray()
}

export function readEtt(body: Cursor): void {
  integer('sourceId', body.short())
  const id = body.short()
  if (id & 2) integer('eventId', id >> 2)
  writeStrings('text', body, body.end - body.at)
}
