// The tables of ATSC A/65.

import { u8At } from '../bytes'
import { Cursor } from '../cursor'
import { StreamType, mayCarry } from '../data/stream-types'
import { Form } from '../form'
import { closeArray, closeObject, dropEvent, integer, openArray, openEvent, openObject } from '../json'
import { openSection } from '../mpeg/section'
import { readEit, readEtt } from './events'
import { readRrt } from './ratings'
import { readVct } from './vct'

export const BASE_PID = 0x1ffb
const MGT = 0xc7
const TVCT = 0xc8
const CVCT = 0xc9
const RRT = 0xca
const EIT = 0xcb
const ETT = 0xcc
const STT = 0xcd

const body = Cursor.create()

export function form(pid: i32, tableId: i32): Form {
  if (tableId < MGT || tableId > STT) return Form.Unwanted
  // The guide is taken from any PID that may carry it, so that none of it is lost while the MGT is awaited.
  if (tableId == EIT) return mayCarry(pid, StreamType.PrivateSections) ? Form.Versioned : Form.Unwanted
  if (tableId == ETT) return mayCarry(pid, StreamType.PrivateSections) ? Form.VersionedByFourBytes : Form.Unwanted
  if (pid != BASE_PID) return Form.Unwanted
  return tableId == STT ? Form.Checked : tableId == RRT ? Form.Versioned : Form.Single
}

/** §6.2. */
function readMgt(): void {
  openArray('tables')
  for (let left = body.short(); left && body.isIntact; left--) {
    openObject('')
    integer('tableType', body.short())
    integer('pid', body.short() & 0x1fff)
    closeObject()
    body.skip(5)
    body.skip(body.short() & 0xfff)
  }
  closeArray()
}

/** §6.1. */
function readStt(): void {
  integer('gpsSeconds', body.long())
  integer('gpsUtcOffsetSeconds', body.byte())
}

/** For a section whose protocol_version is not 0: it has a structure yet to be defined. */
export function passOver(): bool {
  openEvent('')
  dropEvent()
  return true
}

export function read(pid: i32, section: usize, end: usize): bool {
  body.open(section + 8, end)
  if (body.byte()) return passOver()
  switch (u8At(section)) {
    case MGT:
      openSection('mgt', section, '')
      readMgt()
      break
    case TVCT:
    case CVCT:
      openSection(u8At(section) == TVCT ? 'tvct' : 'cvct', section, 'transportStreamId')
      readVct(body)
      break
    case RRT:
      openEvent('rrt')
      integer('region', u8At(section + 4))
      readRrt(body)
      break
    case EIT:
      openSection('atscEit', section, 'sourceId')
      integer('pid', pid)
      readEit(body)
      break
    case ETT:
      openEvent('ett')
      readEtt(body)
      break
    default:
      openEvent('stt')
      readStt()
  }
  return body.isIntact
}
