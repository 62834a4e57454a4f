// The terrestrial and cable virtual channel tables (ATSC A/65 §6.3).

import { u16At, u32At, u8At } from '../bytes'
import { Cursor } from '../cursor'
import { closeArray, closeObject, closeString, flag, integer, openArray, openObject, openString } from '../json'
import { bodyOf, endOf, find, soundEnd } from '../mpeg/descriptors'
import { putUtf16, writeStrings } from './strings'

const EXTENDED_CHANNEL_NAME = 0xa0
const ONE_PART = 0x3f0
const longName = Cursor.create()

function writeChannel(body: Cursor): void {
  const at = body.take(30)
  const descriptors = body.skip(body.short() & 0x3ff)
  const major = (u32At(at + 14) >> 18) & 0x3ff
  const minor = (u32At(at + 14) >> 8) & 0x3ff
  openObject('')
  openString('name')
  putUtf16(at, at + 14)
  closeString()
  if (major >= <u32>ONE_PART) {
    integer('major', ((major & 0xf) << 10) | minor)
  } else {
    integer('major', major)
    integer('minor', minor)
  }
  integer('transportStreamId', u16At(at + 22))
  integer('serviceId', u16At(at + 24))
  flag('usesCa', (u8At(at + 26) & 0x20) != 0)
  flag('isHidden', (u8At(at + 26) & 0x10) != 0)
  integer('serviceType', u8At(at + 27) & 0x3f)
  integer('sourceId', u16At(at + 28))
  const descriptor = find(descriptors, soundEnd(descriptors, body.at), EXTENDED_CHANNEL_NAME)
  if (descriptor) {
    longName.open(bodyOf(descriptor), endOf(descriptor))
    writeStrings('longName', longName, u8At(descriptor + 1))
  }
  closeObject()
}

export function readVct(body: Cursor): void {
  openArray('channels')
  for (let left = body.byte(); left && body.isIntact; left--) writeChannel(body)
  closeArray()
}
