// Follows a tape's PAT and PMT (ISO/IEC 13818-1 §2.4.4), for the PIDs that tell its time.

import { lengthAt, pidAt, u16At, u32At, u8At } from '../bytes'
import { soundEnd } from '../mpeg/descriptors'
import { privateAudioCodec } from '../mpeg/track'
import { crc32 } from '../transport/crc'
import { isVideo } from './key-frames'
import { MAX_TABLE_BYTES, NO_PID, section, tape } from './state'

const SHORT_HEADER: usize = 3
const LONG_HEADER: usize = 8
const CRC_BYTES: usize = 4
const STUFFING = 0xff

function isInForce(table: usize, size: usize, tableId: i32): bool {
  return size >= LONG_HEADER + CRC_BYTES && u8At(table) == tableId && (u8At(table + 5) & 1) != 0 && !crc32(table, size)
}

/** The PAT of one service fits a packet. */
export function takePat(payload: usize, end: usize): void {
  const table = payload + 1 + u8At(payload)
  if (table + SHORT_HEADER > end) return
  const size = SHORT_HEADER + lengthAt(table + 1)
  if (table + size > end || !isInForce(table, size, 0x00)) return
  for (let at = table + LONG_HEADER; at + 4 + CRC_BYTES <= table + size; at += 4) {
    if (!u16At(at)) continue
    tape.serviceId = u16At(at)
    tape.pmtPid = pidAt(at + 2)
    return
  }
}

/** Table 2-34, and ATSC A/52. */
function isAudio(type: i32, descriptors: usize, end: usize): bool {
  if (type == 0x06) return privateAudioCodec(descriptors, soundEnd(descriptors, end)).length != 0
  return type == 0x03 || type == 0x04 || type == 0x0f || type == 0x11 || type == 0x2d || type == 0x81 || type == 0x87
}

function readPmt(size: usize): void {
  if (u16At(section + 3) != tape.serviceId || !isInForce(section, size, 0x02)) return
  const end = section + size - CRC_BYTES
  tape.pmtOffset = tape.sectionOffset
  tape.pmtCrc = u32At(end)
  tape.pcrPid = pidAt(section + LONG_HEADER)
  tape.videoPid = tape.audioPid = NO_PID
  let at = section + LONG_HEADER + 4 + lengthAt(section + LONG_HEADER + 2)
  while (at + 5 <= end) {
    const next = at + 5 + lengthAt(at + 3)
    if (next > end) return
    if (tape.videoPid == NO_PID && isVideo(u8At(at))) {
      tape.videoPid = pidAt(at + 1)
      tape.videoType = u8At(at)
    } else if (tape.audioPid == NO_PID && isAudio(u8At(at), at + 5, next)) tape.audioPid = pidAt(at + 1)
    at = next
  }
}

/** Adds bytes to the section in hand until it is whole, and returns where it stopped. */
function gather(at: usize, end: usize): usize {
  while (at < end) {
    store<u8>(section + tape.sectionBytes++, u8At(at++))
    if (tape.sectionBytes < SHORT_HEADER) continue
    const size = SHORT_HEADER + lengthAt(section + 1)
    if (size > tape.sectionBytes && size <= MAX_TABLE_BYTES) continue
    tape.sectionBytes = 0
    if (size > MAX_TABLE_BYTES) return end
    readPmt(size)
    break
  }
  return at
}

/** Other services' PMTs may share the PID, and even the packet. */
export function takePmt(payload: usize, end: usize, isStart: bool): void {
  let at = isStart ? min(payload + 1 + u8At(payload), end) : end
  if (tape.sectionBytes) gather(isStart ? payload + 1 : payload, at)
  if (!isStart) return
  tape.sectionBytes = 0
  tape.sectionOffset = tape.offset
  while (at < end && u8At(at) != STUFFING) at = gather(at, end)
}
