// The event information table (EN 300 468 §5.2.4), and the short event descriptor (§6.2.37).

import { lengthAt, u16At, u32At, u8At } from '../bytes'
import { Fault, count } from '../counters'
import { AUDIO_COMPONENT, Family, beginTextOf, family } from '../isdb/family'
import { SERIES, writeSeries } from '../isdb/series'
import { closeArray, closeObject, flag, integer, openArray, openObject } from '../json'
import { bodyOf, endOf, fieldEnd, tagOf } from '../mpeg/descriptors'
import { openSection } from '../mpeg/section'
import { writeText } from '../text/dvb'
import { writeLanguage } from '../text/language'
import { CONTENT, PARENTAL_RATING, writeGenres, writeRatings } from './classification'
import { COMPONENT, writeComponents } from './components'
import { CONTENT_IDENTIFIER, scopeOf, writeCrids } from './crids'
import { noteExtendedEvent, writeExtendedEvent } from './extended-event'
import { NO_TIME, durationMsAt, isUndefinedTime, utcMsAt } from './time'

const ACTUAL_PRESENT_FOLLOWING = 0x4e
const ACTUAL_SCHEDULE = 0x50
const SHORT_EVENT = 0x4d
const EXTENDED_EVENT = 0x4e

function writeShortEvent(descriptor: usize): void {
  const title = bodyOf(descriptor) + 3
  const summary = fieldEnd(title, endOf(descriptor))
  const end = fieldEnd(summary, endOf(descriptor))
  writeLanguage('language', bodyOf(descriptor))
  if (summary) writeText('title', title + 1, summary)
  if (end) writeText('summary', summary + 1, end)
}

/** One pass checks the loop and finds the first descriptor of each kind. */
function writeDescriptors(at: usize, end: usize, scope: u64): void {
  let shortEvent: usize = 0
  let content: usize = 0
  let rating: usize = 0
  let component: usize = 0
  let identifier: usize = 0
  let series: usize = 0
  for (; at + 2 <= end && endOf(at) <= end; at = endOf(at)) {
    const tag = tagOf(at)
    if (tag == SHORT_EVENT && u8At(at + 1) >= 5) shortEvent = shortEvent || at
    else if (tag == EXTENDED_EVENT) noteExtendedEvent(at)
    else if (tag == CONTENT) content = content || at
    else if (tag == PARENTAL_RATING) rating = rating || at
    else if (tag == COMPONENT || (tag == AUDIO_COMPONENT && family != Family.Dvb)) component = component || at
    else if (tag == CONTENT_IDENTIFIER) identifier = identifier || at
    else if (tag == SERIES && family != Family.Dvb) series = series || at
  }
  if (at != end) count(Fault.BadDescriptors)
  if (shortEvent) writeShortEvent(shortEvent)
  writeExtendedEvent(shortEvent)
  if (content) writeGenres(content, at)
  if (rating) writeRatings(rating, at)
  if (component) writeComponents(component, at)
  if (identifier) writeCrids(identifier, at, scope)
  else if (series) writeSeries(series, <i32>(scope >> 32))
}

function writeEvent(at: usize, end: usize, scope: u64): void {
  const hasOpenEnd = u32At(at + 7) >> 8 == 0xffffff
  const hasUnknownStart = isUndefinedTime(at + 2)
  const startMs = hasUnknownStart ? 0 : utcMsAt(at + 2)
  const durationMs = hasOpenEnd ? 0 : durationMsAt(at + 7)
  if (startMs == NO_TIME || durationMs == NO_TIME) return
  openObject('')
  integer('eventId', u16At(at))
  integer('startMs', startMs)
  integer('durationMs', durationMs)
  if (hasUnknownStart) flag('hasUnknownStart', true)
  if (hasOpenEnd) flag('hasOpenEnd', true)
  if (u8At(at + 10) >> 5) integer('runningStatus', u8At(at + 10) >> 5)
  writeDescriptors(at + 12, end, scope)
  closeObject()
}

export function readEit(section: usize, end: usize): bool {
  const body = openSection('eit', section, 'serviceId')
  const tableId = u8At(section)
  const scope = scopeOf(u16At(body + 2), u16At(body), u16At(section + 3))
  let at = body + 6
  flag('actual', tableId == ACTUAL_PRESENT_FOLLOWING || (tableId & 0xf0) == ACTUAL_SCHEDULE)
  if (tableId >= ACTUAL_SCHEDULE) flag('isSchedule', true)
  integer('transportStreamId', u16At(body))
  integer('originalNetworkId', u16At(body + 2))
  beginTextOf(u16At(body + 2))
  openArray('events')
  while (at < end) {
    const next = at + 12 + lengthAt(at + 10)
    if (next > end) return false
    writeEvent(at, next, scope)
    at = next
  }
  closeArray()
  return at == end
}
