// What a scan gives the host: a row of numbers for each picture, sound packet and PCR.
// runtime/host/tapes/index/scanner.ts reads them.

import { reserveScratch } from '../arena'
import { NO_PID, tape } from './state'

export const enum Source {
  Video,
  Audio,
  Pcr,
}

@unmanaged
export class Unit {
  source: f64
  offset: f64
  bytes: f64
  pts: f64
  dts: f64
  isKey: f64
  hasVideo: f64
  serviceId: f64
  pmtPid: f64
  pmtOffset: f64
  pmtCrc: f64
}

const MAX_UNITS: usize = 1024
/** A PCR, and a PES packet's start. */
const MAX_UNITS_IN_PACKET: usize = 2
const units = reserveScratch(MAX_UNITS * offsetof<Unit>())
let count: usize = 0

export function tapeUnitsAddress(): usize {
  return units
}

export function tapeUnitCount(): usize {
  return count
}

export function clearUnits(): void {
  count = 0
}

export function hasRoomForUnits(): bool {
  return count + MAX_UNITS_IN_PACKET <= MAX_UNITS
}

/** A unit that starts in the packet in hand. */
export function addUnit(source: Source, pts: i64): Unit {
  const unit = changetype<Unit>(units + count++ * offsetof<Unit>())
  unit.source = source
  unit.offset = tape.offset
  unit.bytes = unit.isKey = 0
  unit.pts = unit.dts = <f64>pts
  unit.hasVideo = tape.videoPid == NO_PID ? 0 : 1
  unit.serviceId = tape.serviceId
  unit.pmtPid = tape.pmtPid
  unit.pmtOffset = tape.pmtOffset
  unit.pmtCrc = tape.pmtCrc
  return unit
}
