// The tables of EN 300 468 (tables 1 and 2).

import { u8At } from '../bytes'
import { Form } from '../form'
import { readEit } from './eit'
import { readNit } from './nit'
import { readSdt } from './sdt'
import { readTimeTable } from './time'

export function form(pid: i32, tableId: i32): Form {
  switch (pid) {
    case 0x10:
      return tableId == 0x40 || tableId == 0x41 ? Form.Versioned : Form.Unwanted
    case 0x11:
      return tableId == 0x42 || tableId == 0x46 ? Form.VersionedByTwoBytes : Form.Unwanted
    case 0x12:
      return tableId >= 0x4e && tableId <= 0x6f ? Form.VersionedByFourBytes : Form.Unwanted
    case 0x14:
      return tableId == 0x70 ? Form.Bare : tableId == 0x73 ? Form.Checked : Form.Unwanted
    default:
      return Form.Unwanted
  }
}

export function read(section: usize, end: usize): bool {
  const tableId = u8At(section)
  if (tableId <= 0x41) return readNit(section, end)
  if (tableId <= 0x46) return readSdt(section, end)
  return tableId < 0x70 ? readEit(section, end) : readTimeTable(section, end)
}
