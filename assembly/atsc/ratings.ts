// The rating region table (ATSC A/65 §6.4) and the content advisory descriptor (§6.9.3).

import { Fault, count } from '../counters'
import { Cursor } from '../cursor'
import { closeArray, closeObject, integer, openArray, openObject } from '../json'
import { bodyOf, endOf, find } from '../mpeg/descriptors'
import { writeStrings } from './strings'

const CONTENT_ADVISORY = 0x87
const advisory = Cursor.create()

export function readRrt(body: Cursor): void {
  writeStrings('name', body, body.byte())
  openArray('dimensions')
  for (let left = body.byte(); left && body.isIntact; left--) {
    openObject('')
    writeStrings('name', body, body.byte())
    openArray('values')
    for (let values = body.byte() & 0xf; values; values--) {
      writeStrings('', body, body.byte())
      body.skip(body.byte()) // The value's name in full.
    }
    closeArray()
    closeObject()
  }
  closeArray()
}

function isWhole(descriptor: usize): bool {
  advisory.open(bodyOf(descriptor), endOf(descriptor))
  for (let regions = advisory.byte() & 0x3f; regions; regions--) {
    advisory.skip(1)
    advisory.skip(advisory.byte() * 2)
    advisory.skip(advisory.byte())
  }
  return advisory.isIntact
}

export function writeAdvisories(descriptors: usize, end: usize): void {
  const descriptor = find(descriptors, end, CONTENT_ADVISORY)
  if (!descriptor) return
  if (!isWhole(descriptor)) return count(Fault.BadDescriptors)
  advisory.open(bodyOf(descriptor), endOf(descriptor))
  openArray('advisories')
  for (let regions = advisory.byte() & 0x3f; regions; regions--) {
    openObject('')
    integer('region', advisory.byte())
    openArray('rated')
    for (let left = advisory.byte(); left; left--) {
      openObject('')
      integer('dimension', advisory.byte())
      integer('value', advisory.byte() & 0xf)
      closeObject()
    }
    closeArray()
    writeStrings('label', advisory, advisory.byte())
    closeObject()
  }
  closeArray()
}
