// Reads a tape's packets (ISO/IEC 13818-1 §2.4.3) for its pictures and timestamps.

import { u32At, u8At } from '../bytes'
import {
  DISCONTINUITY,
  HAS_ADAPTATION,
  HAS_PAYLOAD,
  HAS_PCR,
  PACKET_SIZE,
  PCR_FIELD_BYTES,
  SCRAMBLING,
  SYNC_BYTE,
  TRANSPORT_ERROR,
  UNIT_START,
} from '../transport/packet'
import { ptsOf, timestampAt } from '../transport/pes'
import { inputAddress } from '../transport/sync'
import { isKeyFrame } from './key-frames'
import { takePat, takePmt } from './service'
import { HEAD_BYTES, head, tape } from './state'
import { Source, addUnit, clearUnits, hasRoomForUnits } from './units'

const RANDOM_ACCESS = 0x40
/** Up to PES_header_data_length. */
const PES_FIXED_BYTES: usize = 9
const PES_SCRAMBLING = 0x30
const HAS_PTS = 0x80
const HAS_DTS = 0x40

function checkedPts(pes: usize, size: usize): i64 {
  return u32At(pes) >> 8 == 1 ? ptsOf(pes, size) : -1
}

function closePicture(): void {
  const size = tape.headBytes
  tape.headBytes = 0
  const pts = checkedPts(head, size)
  const data = head + PES_FIXED_BYTES + u8At(head + 8)
  if (pts < 0 || data > head + size || u8At(head + 6) & PES_SCRAMBLING) return
  const unit = addUnit(Source.Video, pts)
  if (u8At(head + 7) & HAS_DTS && u8At(head + 8) >= 10) unit.dts = <f64>timestampAt(head + 14)
  unit.offset = tape.pictureOffset
  unit.bytes = tape.pictureEnd - tape.pictureOffset
  unit.pmtOffset = tape.picturePmtOffset
  unit.pmtCrc = tape.picturePmtCrc
  unit.isKey = isKeyFrame(tape.videoType, data, head + size, tape.isRandomAccess) ? 1 : 0
}

function takeVideo(payload: usize, end: usize, isStart: bool, flags: i32): void {
  // A PES packet without a PTS, such as a second field's, goes with the one before.
  if (isStart && (end - payload < PES_FIXED_BYTES || u8At(payload + 7) & HAS_PTS)) {
    closePicture()
    tape.pictureOffset = tape.offset
    tape.picturePmtOffset = tape.pmtOffset
    tape.picturePmtCrc = tape.pmtCrc
    tape.isRandomAccess = (flags & RANDOM_ACCESS) != 0
  } else if (!tape.headBytes) return
  tape.pictureEnd = tape.offset + <f64>PACKET_SIZE
  const size = min(end - payload, HEAD_BYTES - tape.headBytes)
  if (size) memory.copy(head + tape.headBytes, payload, size)
  tape.headBytes += size
}

function takePacket(packet: usize): void {
  const header = u32At(packet)
  if (header & TRANSPORT_ERROR) return
  const pid = (<i32>(header >> 8)) & 0x1fff
  const end = packet + PACKET_SIZE
  let payload = packet + 4
  let flags = 0
  if (header & HAS_ADAPTATION) {
    const length = <usize>u8At(payload)
    if (length) flags = u8At(payload + 1)
    payload += 1 + length
    if (payload > end) return
    if (pid == tape.pcrPid && flags & HAS_PCR && length >= PCR_FIELD_BYTES)
      addUnit(Source.Pcr, ((<i64>u32At(packet + 6)) << 1) | (u8At(packet + 10) >> 7))
  }
  if (!(header & HAS_PAYLOAD) || payload == end) {
    // This marks where a recording went on after a crash, which has cut the picture in hand short.
    if (pid == tape.videoPid && flags & DISCONTINUITY) tape.headBytes = 0
    return
  }

  const isStart = (header & UNIT_START) != 0
  if (header & SCRAMBLING) {
    if (pid == tape.videoPid) tape.headBytes = 0
  } else if (pid == tape.videoPid) takeVideo(payload, end, isStart, flags)
  else if (pid == tape.pmtPid) takePmt(payload, end, isStart)
  else if (isStart && !pid) takePat(payload, end)
  else if (isStart && pid == tape.audioPid) {
    const pts = checkedPts(payload, end - payload)
    if (pts >= 0) addUnit(Source.Audio, pts)
  }
}

/** Scans the `size` bytes at `inputAddress`, which are at `offset` on the tape. Returns how many it has done with. */
export function scanTape(offset: f64, size: usize): usize {
  const start = inputAddress()
  const end = start + size
  let at = start
  clearUnits()
  // After damage, a sync byte counts only if another follows a packet later.
  while (at + PACKET_SIZE + <usize>tape.isOutOfSync <= end && hasRoomForUnits()) {
    tape.isOutOfSync = load<u8>(at) != SYNC_BYTE || (tape.isOutOfSync && load<u8>(at + PACKET_SIZE) != SYNC_BYTE)
    if (tape.isOutOfSync) {
      at++
      continue
    }
    tape.offset = offset + <f64>(at - start)
    takePacket(at)
    at += PACKET_SIZE
  }
  return at - start
}
