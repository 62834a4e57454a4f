// The program map table (ISO/IEC 13818-1 §2.4.4.8).

import { lengthAt, pidAt, u8At } from '../bytes'
import { noteStreamType } from '../data/stream-types'
import { writePresentations, writePurpose } from '../dvb/audio'
import { writeEmergencies } from '../isdb/emergency'
import { closeArray, closeObject, integer, openArray, openObject } from '../json'
import { noteTrack } from '../subtitles/streams'
import { writeCaSystems } from './cat'
import { soundEnd } from './descriptors'
import { openSection } from './section'
import { writeTrackKind, writeTrackLanguage } from './track'

export function readPmt(pid: i32, section: usize, end: usize): bool {
  const body = openSection('pmt', section, 'serviceId')
  let at = body + 4 + lengthAt(body + 2)
  if (at > end) return false
  integer('pid', pid)
  integer('pcrPid', pidAt(body))
  const commonEnd = soundEnd(body + 4, at)
  writeCaSystems(body + 4, commonEnd)
  writeEmergencies(body + 4, commonEnd)
  openArray('tracks')
  while (at < end) {
    const descriptors = at + 5
    const next = descriptors + lengthAt(at + 3)
    if (next > end) return false
    const descriptorsEnd = soundEnd(descriptors, next)
    noteTrack(pidAt(at + 1), u8At(at), descriptors, descriptorsEnd)
    noteStreamType(pidAt(at + 1), u8At(at))
    openObject('')
    integer('pid', pidAt(at + 1))
    integer('streamType', u8At(at))
    writeTrackKind(u8At(at), descriptors, descriptorsEnd)
    writeTrackLanguage(descriptors, descriptorsEnd)
    writePurpose(descriptors, descriptorsEnd)
    writePresentations(descriptors, descriptorsEnd)
    writeCaSystems(descriptors, descriptorsEnd)
    closeObject()
    at = next
  }
  closeArray()
  return true
}
