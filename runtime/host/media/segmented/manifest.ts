// What HLS and DASH have in common.

import type { SideSubtitles, StreamTrack } from '../../../protocol/streams.ts'
import type { ByteRange } from '../fetcher.ts'

export const MAX_MANIFEST_BYTES = 8 << 20

export interface Resource {
  url: string
  range?: ByteRange
  /** AES-128 in CBC mode, over the whole of it. */
  key?: { url: string; iv: Buffer }
}

export interface Segment extends Resource {
  /** Rises along a rendition, and is the same in each reload. */
  order: number
  startMs: number
  durationMs: number
  init?: Resource
  /** Its timestamps or its tracks need not follow from those before. */
  isBreak: boolean
  /** Brings its timestamps in line with other renditions'. */
  offsetMs?: number
}

export interface SegmentList {
  segments: Segment[]
  /** Given while more may be added. */
  reloadMs?: number
}

export type Lister = (signal: AbortSignal) => Promise<SegmentList>

export interface Rendition extends Omit<StreamTrack, 'isSelected' | 'kind'> {
  /** A variant names the group of sound that goes with it. */
  group?: string
  codecs?: string
  isDefault?: boolean
  /** Absent for sound that lies within the variant. */
  list?: Lister
  /** In place of a list: one file with an index of its own. */
  file?: string
}

export interface Manifest {
  variants: Rendition[]
  sounds: Rendition[]
  subtitles?: SideSubtitles[]
  durationMs?: number
}
