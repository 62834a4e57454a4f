// Which tables are read, on which PIDs, and by what.

import { u16At, u32At } from './bytes'
import { Fault, count } from './counters'
import { readEit } from './dvb/eit'
import { readNit } from './dvb/nit'
import { readSdt } from './dvb/sdt'
import { readTimeTable } from './dvb/time'
import { closeEvent, dropEvent } from './json'
import { readCat } from './mpeg/cat'
import { readPat } from './mpeg/pat'
import { readPmt } from './mpeg/pmt'

export const enum Table {
  None,
  Pat,
  Cat,
  Pmt,
  Nit,
  Sdt,
  Eit,
  Tdt,
  Tot,
}

/** ISO/IEC 13818-1 tables 2-3 and 2-31; EN 300 468 tables 1 and 2. */
export function identify(pid: i32, tableId: i32): Table {
  switch (pid) {
    case 0x00:
      return tableId == 0x00 ? Table.Pat : Table.None
    case 0x01:
      return tableId == 0x01 ? Table.Cat : Table.None
    case 0x10:
      if (tableId == 0x40 || tableId == 0x41) return Table.Nit
      break
    case 0x11:
      if (tableId == 0x42 || tableId == 0x46) return Table.Sdt
      break
    case 0x12:
      if (tableId == 0x4e || tableId == 0x4f) return Table.Eit
      break
    case 0x14:
      if (tableId == 0x70) return Table.Tdt
      if (tableId == 0x73) return Table.Tot
  }
  // A PMT is taken from any PID, so that one which comes before its PAT is not lost.
  return tableId == 0x02 ? Table.Pmt : Table.None
}

/** Whether the table has the long section header, with a version. */
export function isVersioned(table: Table): bool {
  return table != Table.Tdt && table != Table.Tot
}

export function hasCrc(table: Table): bool {
  return table != Table.Tdt
}

/**
 * What tells one sub-table from another: its extension, and for some the ids after the long header.
 * A stream has one PAT, whatever its id, so going back to a former id is news.
 */
export function subTableOf(table: Table, section: usize): u64 {
  if (table == Table.Pat) return 0
  const mask: u32 = table == Table.Eit ? 0xffffffff : table == Table.Sdt ? 0xffff0000 : 0
  return ((<u64>u16At(section + 3)) << 32) | (u32At(section + 8) & mask)
}

function read(table: Table, pid: i32, section: usize, end: usize): bool {
  switch (table) {
    case Table.Pat:
      return readPat(section, end)
    case Table.Cat:
      return readCat(section, end)
    case Table.Pmt:
      return readPmt(pid, section, end)
    case Table.Nit:
      return readNit(section, end)
    case Table.Sdt:
      return readSdt(section, end)
    case Table.Eit:
      return readEit(section, end)
    default:
      return readTimeTable(section, end)
  }
}

/** Emits a section's event. Each reader opens the event first, and returns false if the section lies. */
export function readSection(table: Table, pid: i32, section: usize, end: usize): void {
  if (read(table, pid, section, end)) {
    closeEvent()
  } else {
    dropEvent()
    count(Fault.MalformedSections)
  }
}
