// The splice information section (SCTE 35 §9.6).

import { defineFault, count } from '../counters'
import { Cursor } from '../cursor'
import { closeArray, closeObject, dropEvent, flag, integer, openArray, openEvent, openObject, word } from '../json'
import { bodyOf, endOf, soundEnd, tagOf } from '../mpeg/descriptors'
import { ticks, writeHex } from './fields'

const SPLICE_INSERT = 0x05
const TIME_SIGNAL = 0x06
const SEGMENTATION = 0x02
const CUEI: u32 = 0x43554549
const UNSTATED_LENGTH: u32 = 0xfff
const PTS_MASK: i64 = 0x1ffffffff
const NO_PTS: i64 = -1
const ENCRYPTED_CUES = defineFault('encryptedCues')

const fields = Cursor.create()

function spliceTime(body: Cursor): i64 {
  const first = body.byte()
  return first & 0x80 ? ticks(first, body) : NO_PTS
}

/** Writes what a splice and a segment both start with. False if it is a cancellation, which has nothing more. */
function writeIdentity(from: Cursor): bool {
  integer('eventId', from.long())
  const isCancelled = (from.byte() & 0x80) != 0
  flag('isCancelled', isCancelled)
  return !isCancelled
}

/** §9.7.3. Returns the time, which for a splice of components is that of the first. */
function writeInsert(body: Cursor): i64 {
  if (!writeIdentity(body)) return NO_PTS
  const flags = body.byte()
  const isImmediate = (flags & 0x10) != 0
  const isWholeProgramme = (flags & 0x40) != 0
  let pts = NO_PTS
  flag('isOutOfNetwork', (flags & 0x80) != 0)
  for (let left = isWholeProgramme ? 1 : body.byte(); left; left--) {
    if (!isWholeProgramme) body.skip(1)
    const time = isImmediate ? NO_PTS : spliceTime(body)
    if (pts == NO_PTS) pts = time
  }
  if (flags & 0x20) {
    const first = body.byte()
    flag('returnsByItself', (first & 0x80) != 0)
    integer('durationTicks', ticks(first, body))
  }
  body.skip(4)
  return pts
}

/** §10.3.3. */
function writeSegment(): void {
  if (!writeIdentity(fields)) return
  const flags = fields.byte()
  if (!(flags & 0x80)) fields.skip(fields.byte() * 6)
  if (flags & 0x40) integer('durationTicks', ((<i64>fields.byte()) << 32) | (<i64>fields.long()))
  integer('upidType', fields.byte())
  writeHex('upid', fields, fields.byte())
  integer('segmentationType', fields.byte())
  integer('number', fields.byte())
  integer('expected', fields.byte())
}

function writeSegments(at: usize, end: usize): bool {
  openArray('segments')
  for (; at < end; at = endOf(at)) {
    fields.open(bodyOf(at), endOf(at))
    if (tagOf(at) != SEGMENTATION || fields.long() != CUEI) continue
    openObject('')
    writeSegment()
    closeObject()
    if (!fields.isIntact) return false
  }
  closeArray()
  return true
}

/** `body` is past the protocol version. */
export function readCue(pid: i32, body: Cursor): bool {
  openEvent('cue')
  const first = body.byte()
  const adjustment = ticks(first, body)
  const length = body.long() & 0xfff
  const command = body.byte()
  if (first & 0x80) count(ENCRYPTED_CUES)
  if (first & 0x80 || (command != SPLICE_INSERT && command != TIME_SIGNAL)) {
    dropEvent()
    return body.isIntact
  }
  const start = body.at
  integer('pid', pid)
  word('command', command == SPLICE_INSERT ? 'splice_insert' : 'time_signal')
  const pts = command == SPLICE_INSERT ? writeInsert(body) : spliceTime(body)
  if (pts != NO_PTS) integer('pts', (pts + adjustment) & PTS_MASK)
  if (length != UNSTATED_LENGTH) {
    if (body.at - start > <usize>length) return false
    body.skip(start + length - body.at)
  }
  const descriptors = body.skip(body.short())
  return writeSegments(descriptors, soundEnd(descriptors, body.at)) && body.isIntact
}
