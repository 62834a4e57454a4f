// The tables of ISO/IEC 13818-1 (tables 2-3 and 2-31).

import { Form } from '../form'
import { readCat } from './cat'
import { readPat } from './pat'
import { readPmt } from './pmt'

const PAT = 0x00
const CAT = 0x01
const PMT = 0x02

export function form(pid: i32, tableId: i32): Form {
  // The PAT and the CAT are each on the PID of their own number.
  if (pid <= CAT) return tableId == pid ? Form.Single : Form.Unwanted
  // A PMT is taken from any PID, so that one which comes before its PAT is not lost.
  return tableId == PMT ? Form.Versioned : Form.Unwanted
}

export function read(pid: i32, section: usize, end: usize): bool {
  return pid == PAT ? readPat(section, end) : pid == CAT ? readCat(section, end) : readPmt(pid, section, end)
}
