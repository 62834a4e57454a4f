// The application information table (ETSI TS 102 809 §5.3).

import { u16At, u8At } from '../bytes'
import { Cursor } from '../cursor'
import { closeArray, closeObject, flag, integer, openArray, openObject } from '../json'
import { bodyOf, endOf, find, soundEnd, tagOf } from '../mpeg/descriptors'
import { openSection } from '../mpeg/section'
import { writeText } from '../text/dvb'
import { writeLanguage } from '../text/language'
import { writeAscii } from './fields'

const APPLICATION = 0x00
const NAME = 0x01
const TRANSPORT_PROTOCOL = 0x02
const SIMPLE_LOCATION = 0x15
const OBJECT_CAROUSEL = 1
const MULTIPROTOCOL_ENCAPSULATION = 2
const HTTP = 3

const fields = Cursor.create()
let lies = false

/** Moves `fields` to a descriptor, noting whether the last one held all that it promised. */
function enter(descriptor: usize): void {
  if (!fields.isIntact) lies = true
  fields.open(bodyOf(descriptor), endOf(descriptor))
}

function writeRemoteService(): void {
  if (!(fields.byte() & 0x80)) return
  openObject('service')
  integer('originalNetworkId', fields.short())
  integer('transportStreamId', fields.short())
  integer('serviceId', fields.short())
  closeObject()
}

function writeUrls(haveExtensions: bool): void {
  openArray('urls')
  while (fields.hasMore) {
    openObject('')
    writeAscii('base', fields, fields.byte())
    openArray('extensions')
    for (let left = haveExtensions ? fields.byte() : 0; left && fields.isIntact; left--)
      writeAscii('', fields, fields.byte())
    closeArray()
    closeObject()
  }
  closeArray()
}

/** §5.3.6. */
function writeTransports(at: usize, end: usize): void {
  openArray('transports')
  for (; at < end; at = endOf(at)) {
    if (tagOf(at) != TRANSPORT_PROTOCOL) continue
    enter(at)
    const protocol = fields.short()
    openObject('')
    integer('protocol', protocol)
    integer('label', fields.byte())
    if (protocol == OBJECT_CAROUSEL) {
      writeRemoteService()
      integer('componentTag', fields.byte())
    } else if (protocol == MULTIPROTOCOL_ENCAPSULATION) {
      writeRemoteService()
      fields.skip(1)
      writeUrls(false)
    } else if (protocol == HTTP) {
      writeUrls(true)
    }
    closeObject()
  }
  closeArray()
}

/** §5.3.5.3. */
function writeProperties(descriptor: usize): void {
  enter(descriptor)
  fields.skip(fields.byte())
  const flags = fields.byte()
  flag('isServiceBound', (flags & 0x80) != 0)
  integer('visibility', (flags >> 5) & 3)
  integer('priority', fields.byte())
  openArray('labels')
  while (fields.hasMore) integer('', fields.byte())
  closeArray()
}

function writeNames(descriptor: usize): void {
  enter(descriptor)
  openArray('names')
  while (fields.hasMore) {
    openObject('')
    writeLanguage('language', fields.take(3))
    const name = fields.skip(fields.byte())
    writeText('text', name, fields.at)
    closeObject()
  }
  closeArray()
}

function writeApplication(body: Cursor): void {
  openObject('')
  integer('organisationId', body.long())
  integer('applicationId', body.short())
  integer('controlCode', body.byte())
  const descriptors = body.skip(body.short() & 0xfff)
  const end = soundEnd(descriptors, body.at)
  const properties = find(descriptors, end, APPLICATION)
  if (properties) writeProperties(properties)
  const names = find(descriptors, end, NAME)
  if (names) writeNames(names)
  const location = find(descriptors, end, SIMPLE_LOCATION)
  if (location) {
    enter(location)
    writeAscii('path', fields, u8At(location + 1))
  }
  writeTransports(descriptors, end)
  closeObject()
}

export function readAit(pid: i32, section: usize, body: Cursor): bool {
  lies = false
  fields.open(0, 0)
  openSection('ait', section, '')
  integer('pid', pid)
  integer('applicationType', u16At(section + 3) & 0x7fff)
  flag('isTest', (u8At(section + 3) & 0x80) != 0)
  const common = body.skip(body.short() & 0xfff)
  writeTransports(common, soundEnd(common, body.at))
  const applications = body.skip(body.short() & 0xfff)
  if (!body.isIntact) return false
  body.open(applications, body.at)
  openArray('applications')
  while (body.hasMore) writeApplication(body)
  closeArray()
  return body.isIntact && fields.isIntact && !lies
}
