// The tables of EN 300 468 (tables 1 and 2), which ISDB shares.

import { u16At, u8At } from '../bytes'
import { Fault, count } from '../counters'
import { Form } from '../form'
import {
  Family,
  adoptFamily,
  family,
  familyOfEit,
  familyOfNit,
  familyOfSdt,
  mayBeJapaneseSatellite,
} from '../isdb/family'
import { closeEvent, dropEvent, openEvent, word } from '../json'
import { Backlog } from './backlog'
import { takeAuthorityLack, takeAuthorityNews } from './crids'
import { readEit } from './eit'
import { BAT, readNit } from './nit'
import { readSdt } from './sdt'
import { readTimeTable } from './time'

const TDT = 0x70
const TOT = 0x73

/** What was read as DVB, in case the stream turns out to be ISDB. */
const readAsDvb = Backlog.create()
const lackingAuthority = Backlog.create()
/** A time cannot be taken back, so the first one waits until it is known to be UTC or local. */
const heldTime = Backlog.create()
let trustsTime = false

function isEit(tableId: i32): bool {
  return tableId >= 0x4e && tableId < TDT
}

export function form(pid: i32, tableId: i32): Form {
  switch (pid) {
    case 0x10:
      return tableId == 0x40 || tableId == 0x41 ? Form.Versioned : Form.Unwanted
    case 0x11:
      if (tableId == BAT) return Form.Versioned
      return tableId == 0x42 || tableId == 0x46 ? Form.VersionedByTwoBytes : Form.Unwanted
    case 0x12:
      return isEit(tableId) ? Form.VersionedByFourBytes : Form.Unwanted
    case 0x14:
      return tableId == TDT ? Form.Bare : tableId == TOT ? Form.Checked : Form.Unwanted
    // ISDB's EITs for mobile and for one-seg receivers.
    case 0x26:
    case 0x27:
      return family != Family.Dvb && isEit(tableId) ? Form.VersionedByFourBytes : Form.Unwanted
    default:
      return Form.Unwanted
  }
}

function readTable(section: usize, end: usize): bool {
  const tableId = u8At(section)
  if (tableId <= 0x41 || tableId == BAT) return readNit(section, end)
  if (tableId <= 0x46) return readSdt(section, end)
  return isEit(tableId) ? readEit(section, end) : readTimeTable(section, end)
}

function emit(section: usize, end: usize): void {
  if (readTable(section, end)) {
    closeEvent()
  } else {
    dropEvent()
    count(Fault.MalformedSections)
  }
  if (takeAuthorityLack()) lackingAuthority.keep(section, end)
}

function releaseTime(): void {
  trustsTime = true
  heldTime.drain(emit)
}

function tellFamily(section: usize, end: usize): void {
  const tableId = u8At(section)
  if (tableId <= 0x41) adoptFamily(familyOfNit(section, end))
  else if (tableId <= 0x46) adoptFamily(familyOfSdt(section, end))
  else if (isEit(tableId)) adoptFamily(familyOfEit(section, end))
  if (family == Family.Dvb) {
    readAsDvb.keep(section, end)
    if (tableId <= 0x41 || (tableId <= 0x46 && !mayBeJapaneseSatellite(u16At(section + 8)))) releaseTime()
    return
  }
  openEvent('isdb')
  word('variant', family == Family.Japan ? 'japan' : 'brazil')
  closeEvent()
  readAsDvb.drain(emit)
  releaseTime()
}

/** Closes its own events, as one section may give several. */
export function read(section: usize, end: usize): bool {
  if (u8At(section) < TDT) {
    if (family == Family.Dvb) tellFamily(section, end)
    emit(section, end)
    if (takeAuthorityNews()) lackingAuthority.drain(emit)
  } else if (trustsTime || !heldTime.isEmpty) {
    // An SDT comes round more often than the time, so a stream that has shown none by now has none.
    releaseTime()
    emit(section, end)
  } else {
    heldTime.keep(section, end)
  }
  openEvent('')
  dropEvent()
  return true
}

/** Reads what was held back, at the end of the stream. */
export function finishTables(): void {
  releaseTime()
}
