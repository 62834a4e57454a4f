// Elementary streams, cut into frames. Video is 25 frames a second without B-frames, and H.264 and HEVC
// have access unit delimiters; audio is 48 kHz.

import { readFileSync } from 'node:fs'
import { extname } from 'node:path'
import { descriptor } from './descriptors.ts'
import type { Described } from './tables.ts'

export const FRAME_RATE = 25
export const SAMPLE_RATE = 48_000
export const TICKS_PER_MS = 90

export interface Clip extends Described {
  kind: 'video' | 'audio'
  streamType: number
  streamId: number
  /** A frame's length in 90 kHz ticks. */
  frameTicks: number
  frames: { bytes: Uint8Array; isKey: boolean }[]
}

const START_CODE = Buffer.from([0, 0, 1])
const PRIVATE_STREAM = { streamType: 0x06, streamId: 0xbd }
/** ISO/IEC 11172-3 §2.4.2.3, layer II. */
const MP2_KBPS = [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384]
/** ATSC A/52 table 5.18. */
const AC3_KBPS = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 448, 512, 576, 640]

/** `opening` says whether a start code's next byte opens a frame, given the one before; `key` marks a key frame. */
function video(streamType: number, key: number, opening: (code: number, previous: number) => boolean) {
  return (bytes: Buffer): Clip => {
    const starts: { at: number; isKey: boolean }[] = []
    let previous = -1
    for (let at = bytes.indexOf(START_CODE); at >= 0; at = bytes.indexOf(START_CODE, at + 3)) {
      const code = bytes[at + 3] ?? -1
      // The zero byte before a delimiter belongs to it (H.264 annex B); in MPEG-2 it may be the last slice's.
      if (opening(code, previous))
        starts.push({ at: streamType !== 0x02 && bytes[at - 1] === 0 ? at - 1 : at, isKey: false })
      const frame = starts.at(-1)
      if (frame && code === key) frame.isKey = true
      previous = code
    }
    const frames = starts.map(({ at, isKey }, index) => ({ bytes: bytes.subarray(at, starts[index + 1]?.at), isKey }))
    return { kind: 'video', streamType, streamId: 0xe0, frameTicks: (1000 * TICKS_PER_MS) / FRAME_RATE, frames }
  }
}

function audio(
  signalling: Pick<Clip, 'streamType' | 'streamId' | 'descriptors'>,
  frameSamples: number,
  sizeOf: (frame: Buffer) => number,
) {
  return (bytes: Buffer): Clip => {
    const frames: Clip['frames'] = []
    for (let rest = bytes; rest.length;) {
      const size = sizeOf(rest)
      if (!size || size > rest.length)
        throw new Error(`The audio frame at byte ${bytes.length - rest.length} is damaged`)
      frames.push({ bytes: rest.subarray(0, size), isKey: true })
      rest = rest.subarray(size)
    }
    return { ...signalling, kind: 'audio', frameTicks: (frameSamples * 1000 * TICKS_PER_MS) / SAMPLE_RATE, frames }
  }
}

const READERS: Record<string, (bytes: Buffer) => Clip> = {
  // A sequence header, or a picture that follows a slice.
  '.m2v': video(0x02, 0xb3, (code, previous) => code === 0xb3 || (code === 0 && previous >= 1 && previous <= 0xaf)),
  '.h264': video(0x1b, 0x67, (code) => code === 0x09),
  '.hevc': video(0x24, 0x40, (code) => code === 0x46),
  '.mp2': audio({ streamType: 0x03, streamId: 0xc0 }, 1152, (frame) => 3 * (MP2_KBPS[frame.readUint8(2) >> 4] ?? 0)),
  '.aac': audio({ streamType: 0x0f, streamId: 0xc0 }, 1024, (frame) => (frame.readUintBE(3, 3) >> 5) & 0x1fff),
  '.latm': audio({ streamType: 0x11, streamId: 0xc0 }, 1024, (frame) => 3 + (frame.readUint16BE(1) & 0x1fff)),
  // EN 300 468 annex D: a private stream, which a descriptor names.
  '.ac3': audio(
    { ...PRIVATE_STREAM, descriptors: [descriptor(0x6a, [0])] },
    1536,
    (frame) => 4 * (AC3_KBPS[(frame.readUint8(4) & 0x3f) >> 1] ?? 0),
  ),
  '.eac3': audio(
    { ...PRIVATE_STREAM, descriptors: [descriptor(0x7a, [0])] },
    1536,
    (frame) => 2 * ((frame.readUint16BE(2) & 0x7ff) + 1),
  ),
}

/** The file's extension names its codec. */
export function readClip(path: string): Clip {
  const clip = READERS[extname(path).toLowerCase()]?.(readFileSync(path))
  if (!clip) throw new Error(`${path} is not a clip: its name must end in one of ${Object.keys(READERS).join(' ')}`)
  if (!clip.frames.length) throw new Error(`${path} holds no frames`)
  return clip
}
