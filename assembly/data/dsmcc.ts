// DSM-CC download messages (ISO/IEC 13818-6 §7.3, ETSI TS 102 809 annex B) and stream events (§8.3).

import { u32At, u8At } from '../bytes'
import { Cursor } from '../cursor'
import { closeArray, closeObject, dropEvent, flag, integer, openArray, openEvent, openObject } from '../json'
import { bodyOf, endOf, find, soundEnd, tagOf } from '../mpeg/descriptors'
import { openSection } from '../mpeg/section'
import { ticks, writeHex } from './fields'

const DOWNLOAD_MESSAGE = 0x1103
const DII = 0x1002
const DDB = 0x1003
const DSI = 0x1006
const COMPRESSED_MODULE = 0x09
const NPT_REFERENCE = 0x17
const STREAM_EVENT = 0x1a

const fields = Cursor.create()

/** Of a BIOP::ModuleInfo. That of a data carousel has another form, and yields nothing. */
function writeOriginalSize(start: usize, end: usize): void {
  fields.open(start + 12, end)
  for (let taps = fields.byte(); taps && fields.isIntact; taps--) {
    fields.skip(6)
    fields.skip(fields.byte())
  }
  const descriptors = fields.skip(fields.byte())
  const compressed = find(descriptors, soundEnd(descriptors, fields.at), COMPRESSED_MODULE, 5)
  if (compressed) integer('originalSize', u32At(bodyOf(compressed) + 1))
}

function readDii(body: Cursor): void {
  integer('carouselId', body.long())
  integer('blockSize', body.short())
  body.skip(10)
  body.skip(body.short())
  openArray('modules')
  for (let left = body.short(); left && body.isIntact; left--) {
    openObject('')
    integer('moduleId', body.short())
    integer('size', body.long())
    integer('version', body.byte())
    const info = body.skip(body.byte())
    writeOriginalSize(info, body.at)
    closeObject()
  }
  closeArray()
}

function readDdb(carouselId: u32, body: Cursor): void {
  integer('carouselId', carouselId)
  integer('moduleId', body.short())
  integer('version', body.short() >> 8)
  integer('block', body.short())
  writeHex('data', body, body.end - body.at)
}

function readDsi(body: Cursor): void {
  body.skip(20)
  body.skip(body.short())
  writeHex('gateway', body, body.short())
}

export function readDownload(pid: i32, body: Cursor): bool {
  const kind = body.short()
  const message = body.short()
  const id = body.long()
  const adaptationLength = u8At(body.take(2) + 1)
  const start = body.skip(body.short())
  if (!body.isIntact) return false
  body.open(start + adaptationLength, body.at)
  openEvent(message == DII ? 'dii' : message == DDB ? 'ddb' : 'dsi')
  integer('pid', pid)
  if (kind != DOWNLOAD_MESSAGE) dropEvent()
  else if (message == DII) readDii(body)
  else if (message == DDB) readDdb(id, body)
  else if (message == DSI) readDsi(body)
  else dropEvent()
  return body.isIntact
}

/** §8.1.1. */
function writeNptReferences(at: usize, end: usize): bool {
  openArray('references')
  for (; at < end; at = endOf(at)) {
    if (tagOf(at) != NPT_REFERENCE) continue
    fields.open(bodyOf(at), endOf(at))
    openObject('')
    flag('isPostDiscontinuity', (fields.byte() & 0x80) != 0)
    integer('stcTicks', ticks(fields.byte(), fields))
    integer('nptTicks', ticks(fields.long(), fields))
    integer('numerator', <i16>fields.short())
    integer('denominator', fields.short())
    closeObject()
    if (!fields.isIntact) return false
  }
  closeArray()
  return true
}

export function readStreamEvents(pid: i32, section: usize, end: usize): bool {
  let at = openSection('streamEvents', section, 'extension')
  end = soundEnd(at, end)
  integer('pid', pid)
  if (!writeNptReferences(at, end)) return false
  openArray('events')
  for (; at < end; at = endOf(at)) {
    if (tagOf(at) != STREAM_EVENT) continue
    fields.open(bodyOf(at), endOf(at))
    openObject('')
    integer('eventId', fields.short())
    integer('nptTicks', ticks(fields.long(), fields))
    writeHex('data', fields, fields.end - fields.at)
    closeObject()
    if (!fields.isIntact) return false
  }
  closeArray()
  return true
}
