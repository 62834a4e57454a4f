// What a stream in a PMT is: its kind, its codec by FFmpeg's name, and its language.

import { writeCaptionServices } from '../atsc/captions'
import { u32At } from '../bytes'
import { AC3, ENHANCED_AC3, ISO_639_LANGUAGE, supplementaryLanguage } from '../dvb/audio'
import { SUBTITLING, TELETEXT, VBI_TELETEXT, writeSubtitlePages, writeTeletextPages } from '../dvb/subtitling'
import { isCaptionTrack, writeCaptionService } from '../isdb/captions'
import { word } from '../json'
import { writeLanguage } from '../text/language'
import { bodyOf, find, findExtension } from './descriptors'

const REGISTRATION = 0x05
// EN 300 468 table 12.
const DTS = 0x7b
const AC4_EXTENSION = 0x15

function describe(kind: string, codec: string): void {
  word('kind', kind)
  word('codec', codec)
}

function describeVideo(codec: string, start: usize, end: usize): void {
  describe('video', codec)
  writeCaptionServices(start, end)
}

/** Stream type 6 is private data, which DVB names by a descriptor. Empty if it is not sound. */
export function privateAudioCodec(start: usize, end: usize): string {
  const registration = find(start, end, REGISTRATION, 4)
  const format = registration ? u32At(bodyOf(registration)) : 0
  if (find(start, end, ENHANCED_AC3) || format == /* EAC3 */ 0x45414333) return 'eac3'
  if (find(start, end, AC3) || format == /* AC-3 */ 0x41432d33) return 'ac3'
  if (find(start, end, DTS)) return 'dts'
  if (format == /* BSSD */ 0x42535344) return 's302m'
  return findExtension(start, end, AC4_EXTENSION) ? 'ac4' : ''
}

function describePrivate(start: usize, end: usize): void {
  const audioCodec = privateAudioCodec(start, end)
  if (audioCodec.length) describe('audio', audioCodec)
  else if (find(start, end, SUBTITLING)) {
    describe('subtitle', 'dvb_subtitle')
    writeSubtitlePages(start, end)
  } else if (find(start, end, TELETEXT) || find(start, end, VBI_TELETEXT)) {
    describe('teletext', 'dvb_teletext')
    writeTeletextPages(start, end)
  } else if (isCaptionTrack(start, end)) {
    describe('subtitle', 'arib_caption')
    writeCaptionService()
  } else word('kind', 'data')
}

/** ISO/IEC 13818-1 table 2-34; from 0x80 on, ATSC A/52 and SCTE 35. */
export function writeTrackKind(streamType: i32, start: usize, end: usize): void {
  switch (streamType) {
    case 0x01:
      return describeVideo('mpeg1video', start, end)
    case 0x02:
      return describeVideo('mpeg2video', start, end)
    case 0x03:
    case 0x04:
      return describe('audio', 'mp2')
    case 0x06:
      return describePrivate(start, end)
    case 0x0f:
      return describe('audio', 'aac')
    case 0x10:
      return describeVideo('mpeg4', start, end)
    case 0x11:
      return describe('audio', 'aac_latm')
    case 0x1b:
      return describeVideo('h264', start, end)
    case 0x24:
      return describeVideo('hevc', start, end)
    case 0x2d:
      return describe('audio', 'mpegh_3d_audio')
    case 0x33:
      return describeVideo('vvc', start, end)
    case 0x81:
      return describe('audio', 'ac3')
    case 0x86:
      return describe('data', 'scte_35')
    case 0x87:
      return describe('audio', 'eac3')
    default:
      word('kind', 'data')
  }
}

export function writeTrackLanguage(start: usize, end: usize): void {
  const overriding = supplementaryLanguage(start, end)
  if (overriding) return writeLanguage('language', overriding)
  let descriptor = find(start, end, ISO_639_LANGUAGE, 3)
  if (!descriptor) descriptor = find(start, end, SUBTITLING, 3)
  if (!descriptor) descriptor = find(start, end, TELETEXT, 3)
  if (descriptor) writeLanguage('language', bodyOf(descriptor))
}
