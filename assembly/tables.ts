// Hands each section to the family of standards that wants it.
//
// A family's `form` says whether it wants a table. Its `read` opens an event, leaves it open, and returns
// false if the section lies. `end` is where the section's CRC starts.

import * as atsc from './atsc/tables'
import { Fault, count } from './counters'
import * as data from './data/tables'
import * as dvb from './dvb/tables'
import { Form } from './form'
import { closeEvent, dropEvent } from './json'
import * as mpeg from './mpeg/tables'

let readsOnlyCues = false

/** For a parser that serves filters, whose PIDs may carry any table. */
export function readOnlyCues(): void {
  readsOnlyCues = true
}

export function formOf(pid: i32, tableId: i32): Form {
  if (readsOnlyCues && !data.isCueTable(tableId)) return Form.Unwanted
  return dvb.form(pid, tableId) || mpeg.form(pid, tableId) || atsc.form(pid, tableId) || data.form(pid, tableId)
}

function read(pid: i32, section: usize, end: usize): bool {
  const tableId = load<u8>(section)
  if (dvb.form(pid, tableId)) return dvb.read(section, end)
  if (mpeg.form(pid, tableId)) return mpeg.read(pid, section, end)
  return atsc.form(pid, tableId) ? atsc.read(pid, section, end) : data.read(pid, section, end)
}

export function readSection(pid: i32, section: usize, end: usize): void {
  if (read(pid, section, end)) {
    closeEvent()
  } else {
    dropEvent()
    count(Fault.MalformedSections)
  }
}
