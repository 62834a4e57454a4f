// The event information table (EN 300 468 §5.2.4), and the short event descriptor (§6.2.37).

import { lengthAt, u16At, u8At } from '../bytes'
import { closeArray, closeObject, flag, integer, openArray, openObject } from '../json'
import { bodyOf, endOf, fieldEnd, find, soundEnd } from '../mpeg/descriptors'
import { openSection } from '../mpeg/section'
import { writeText } from '../text/dvb'
import { writeLanguage } from '../text/language'
import { NO_TIME, durationMsAt, utcMsAt } from './time'

const ACTUAL_PRESENT_FOLLOWING = 0x4e
const SHORT_EVENT = 0x4d

function writeShortEvent(descriptor: usize): void {
  const title = bodyOf(descriptor) + 3
  const summary = fieldEnd(title, endOf(descriptor))
  const end = fieldEnd(summary, endOf(descriptor))
  writeLanguage('language', bodyOf(descriptor))
  if (summary) writeText('title', title + 1, summary)
  if (end) writeText('summary', summary + 1, end)
}

function writeEvent(at: usize, end: usize): void {
  const startMs = utcMsAt(at + 2)
  const durationMs = durationMsAt(at + 7)
  if (startMs == NO_TIME || durationMs == NO_TIME) return
  openObject('')
  integer('eventId', u16At(at))
  integer('startMs', startMs)
  integer('durationMs', durationMs)
  const shortEvent = find(at + 12, soundEnd(at + 12, end), SHORT_EVENT, 5)
  if (shortEvent) writeShortEvent(shortEvent)
  closeObject()
}

export function readEit(section: usize, end: usize): bool {
  const body = openSection('eit', section, 'serviceId')
  let at = body + 6
  flag('actual', u8At(section) == ACTUAL_PRESENT_FOLLOWING || u8At(section) >> 4 == 5)
  if (u8At(section) >= 0x50) flag('isSchedule', true)
  integer('transportStreamId', u16At(body))
  integer('originalNetworkId', u16At(body + 2))
  openArray('events')
  while (at < end) {
    const next = at + 12 + lengthAt(at + 10)
    if (next > end) return false
    writeEvent(at, next)
    at = next
  }
  closeArray()
  return at == end
}
