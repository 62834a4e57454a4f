import type { Track } from '../../../protocol/tables.ts'

interface Timed {
  /** Added to the source's times, as for DASH's period start less its presentation time offset. */
  offsetMs?: number
}

/** A whole file. Its times count from its own start. */
export interface FileSource extends Timed {
  size?: number
  /** May give fewer bytes than were asked for, but none only at the end. */
  read(offset: number, length: number): Promise<Uint8Array>
}

/**
 * Bytes that come once, in order: one initialisation segment and its fragments, packed audio, a transport stream, or
 * a file from a server without ranges. It keeps the times that are written in it.
 */
export interface FeedSource extends Timed {
  feed: AsyncIterable<Uint8Array>
  /** Of its sound, where a manifest says what the segments do not. ISO 639-2. */
  language?: string
}

export type RemuxSource = FileSource | FeedSource

export interface RemuxedTrack extends Pick<Track, 'pid' | 'language' | 'purpose'> {
  kind: 'video' | 'audio'
  /** As the decoders name it. */
  codec: string
  label?: string
  isDefault: boolean
}

export interface RemuxedMedia {
  /** Null for a feed. */
  durationMs: number | null
  /** The time of the first key frame, or of the first sound if there is no picture. */
  startMs: number
  serviceId: number
  pmtPid: number
  pcrPid: number
  /** The picture, if any, and then every sound track. All are in the stream at once. */
  tracks: RemuxedTrack[]
}

export interface RemuxedBlock {
  /** Whole packets of 188 bytes. */
  packets: Buffer
  /** The time that the stream has now reached. */
  endMs: number
}

/**
 * - `format`: not a container that is read here, or a damaged one.
 * - `codec`: the decoders cannot take it; the message names it.
 * - `encrypted`: it needs DRM.
 * - `unavailable`: the program is not built.
 * - `crashed`: the program died or hung.
 * - `closed`: its owner ended it.
 */
export type RemuxFailure = 'format' | 'codec' | 'encrypted' | 'unavailable' | 'crashed' | 'closed'

export class RemuxError extends Error {
  override readonly name = 'RemuxError'

  constructor(
    readonly kind: RemuxFailure,
    message: string,
  ) {
    super(message)
  }
}
