// Hands each PES packet of a chosen PID to its subtitle decoder.

import { reserve, reserveScratch } from '../arena'
import { u8At } from '../bytes'
import { count, defineFault } from '../counters'
import { isCaptionTrack } from '../isdb/captions'
import { find } from '../mpeg/descriptors'
import { assemblePes } from '../transport/assembly'
import { timestampAt } from '../transport/pes'
import { readAribCaptions } from './arib'
import { CAPTION_BYTES, Syntax, readCaptions, releaseCaptions } from './captions'
import { readDvbSubtitles } from './dvb'
import { readTeletext } from './teletext'

/** As `CARRIERS` in runtime/host/subtitles/cues.ts. The first three are the video syntaxes. */
const enum Carrier {
  Mpeg2,
  H264,
  Hevc,
  Teletext,
  Dvb,
  Arib,
}

const MAX_STREAMS = 24
/** The captions in video need the most. */
const STATE_BYTES = CAPTION_BYTES

@unmanaged
class Stream {
  pid: i32
  carrier: Carrier
  page: i32
  ancillaryPage: i32
  state: usize
}

const STREAMS_WITHOUT_DECODER = defineFault('streamsWithoutSubtitleDecoder')
const streams = reserve(MAX_STREAMS * offsetof<Stream>())
const states = reserveScratch(MAX_STREAMS * STATE_BYTES)
let streamCount = 0
let readsAllText = false

function streamAt(index: i32): Stream {
  return changetype<Stream>(streams + <usize>index * offsetof<Stream>())
}

function indexOf(pid: i32): i32 {
  let index = 0
  while (index < streamCount && streamAt(index).pid != pid) index++
  return index
}

/** Decodes the subtitles on a PID. Only one PID may carry DVB subtitles. */
export function readSubtitles(pid: i32, carrier: i32, page: i32, ancillaryPage: i32): void {
  const index = indexOf(pid)
  if (index < streamCount && streamAt(index).carrier == carrier) return
  if (index == MAX_STREAMS || !assemblePes(pid)) return count(STREAMS_WITHOUT_DECODER)
  if (index == streamCount) streamCount++
  const stream = streamAt(index)
  stream.pid = pid
  stream.carrier = carrier
  stream.page = page
  stream.ancillaryPage = ancillaryPage
  stream.state = states + index * STATE_BYTES
  memory.fill(stream.state, 0, STATE_BYTES)
}

/** Decodes the text subtitles of every track that a PMT lists. */
export function readAllTextSubtitles(): void {
  readsAllText = true
}

/** `pes` is a whole packet, from its start code. `pts` is in 33 bits, or -1. */
export function readPes(pid: i32, pes: usize, end: usize, pts: i64): void {
  const index = indexOf(pid)
  const data = pes + 9 + u8At(pes + 8)
  const isScrambled = (u8At(pes + 6) & 0x30) != 0
  if (index == streamCount || data + 2 > end || isScrambled) return
  const stream = streamAt(index)
  if (stream.carrier == Carrier.Dvb) readDvbSubtitles(pid, data, end, pts, stream.page, stream.ancillaryPage)
  else if (stream.carrier == Carrier.Teletext) readTeletext(stream.state, pid, data, end, pts, stream.page)
  else if (stream.carrier == Carrier.Arib) readAribCaptions(stream.state, pid, data, end, pts)
  else {
    const hasDts = u8At(pes + 7) >= 0xc0 && u8At(pes + 8) >= 10
    readCaptions(stream.state, pid, <Syntax>stream.carrier, data, end, pts, hasDts ? timestampAt(pes + 14) : pts)
  }
}

/** Told of every track in every new PMT, with its descriptors. No event may be opened here. */
export function noteTrack(pid: i32, streamType: i32, descriptors: usize, end: usize): void {
  if (!readsAllText) return
  if (streamType == 0x02 || streamType == 0x80) readSubtitles(pid, Carrier.Mpeg2, 0, 0)
  else if (streamType == 0x1b) readSubtitles(pid, Carrier.H264, 0, 0)
  else if (streamType == 0x24) readSubtitles(pid, Carrier.Hevc, 0, 0)
  else if (streamType == 0x06 && (find(descriptors, end, 0x56) || find(descriptors, end, 0x46)))
    readSubtitles(pid, Carrier.Teletext, 0, 0)
  else if (streamType == 0x06 && isCaptionTrack(descriptors, end)) readSubtitles(pid, Carrier.Arib, 0, 0)
}

/** The stream has ended. */
export function finish(): void {
  for (let index = 0; index < streamCount; index++) {
    const stream = streamAt(index)
    if (stream.carrier <= Carrier.Hevc) releaseCaptions(stream.state, stream.pid, -1)
  }
}
