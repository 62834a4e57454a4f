// Applications, carousels, cues and alerts.

import { BASE_PID, passOver } from '../atsc/tables'
import { u8At } from '../bytes'
import { Cursor } from '../cursor'
import { Form } from '../form'
import { readAit } from './ait'
import { OUT_OF_BAND_PID, readAlert } from './alert'
import { readCue } from './cue'
import { readDownload, readStreamEvents } from './dsmcc'
import { StreamType, mayCarry } from './stream-types'

const DOWNLOAD_CONTROL = 0x3b
const DOWNLOAD_DATA = 0x3c
const STREAM_DESCRIPTORS = 0x3d
const AIT = 0x74
const ALERT = 0xd8
const CUE = 0xfc

const body = Cursor.create()
let readsCarousels = false

/** Emits every message of every carousel, repeats included. Until then they are not even put together. */
export function readCarousels(): void {
  readsCarousels = true
}

function mayCarryDsmcc(pid: i32, streamType: StreamType): bool {
  return mayCarry(pid, streamType) || mayCarry(pid, StreamType.AnyDsmcc)
}

export function isCueTable(tableId: i32): bool {
  return tableId == STREAM_DESCRIPTORS || tableId == CUE
}

export function form(pid: i32, tableId: i32): Form {
  switch (tableId) {
    case DOWNLOAD_CONTROL:
    case DOWNLOAD_DATA:
      return readsCarousels && mayCarryDsmcc(pid, StreamType.DsmccMessages) ? Form.Checked : Form.Unwanted
    case STREAM_DESCRIPTORS:
      return mayCarryDsmcc(pid, StreamType.DsmccDescriptors) ? Form.Versioned : Form.Unwanted
    case AIT:
      return mayCarry(pid, StreamType.PrivateSections) ? Form.Versioned : Form.Unwanted
    case ALERT:
      return pid == BASE_PID || pid == OUT_OF_BAND_PID ? Form.Single : Form.Unwanted
    case CUE:
      return mayCarry(pid, StreamType.Cues) ? Form.Checked : Form.Unwanted
    default:
      return Form.Unwanted
  }
}

export function read(pid: i32, section: usize, end: usize): bool {
  const tableId = u8At(section)
  body.open(section + (tableId == CUE ? 3 : 8), end)
  if (tableId == AIT) return readAit(pid, section, body)
  if (tableId == STREAM_DESCRIPTORS) return readStreamEvents(pid, section, end)
  if (tableId <= DOWNLOAD_DATA) return readDownload(pid, body)
  if (body.byte()) return passOver()
  return tableId == CUE ? readCue(pid, body) : readAlert(pid, section, body)
}
