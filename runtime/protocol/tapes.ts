// A tape is one service's packets on disk, with a key-frame index: a recording, or a time-shift buffer.
// Times on a tape are in milliseconds from its first key frame, and run on across wraps, gaps and discontinuities.

export interface Tape {
  kind: 'recording' | 'buffer'
  id: number
}

export interface Extent {
  /** Above 0 once a buffer has dropped its oldest part. */
  fromMs: number
  toMs: number
  sizeBytes: number
}

export type DiskFault = 'no-space' | 'disk-slow' | 'disk-removed' | 'disk-error'

export interface TapeServices {
  /**
   * Writes a service to a tape, after whatever is there. `keep` first copies a buffer from that time to its end.
   * Calling it again after the drivers have restarted carries on.
   */
  'tape.start'(params: {
    tape: Tape
    tuner: number
    transportStreamId: number
    serviceId: number
    pmtPid: number
    keep?: { buffer: number; fromMs: number }
  }): null
  /** For a PMT that has moved to another PID. The drivers follow its contents themselves. */
  'tape.update'(params: { tape: Tape; pmtPid: number }): null
  /** A buffer is deleted. */
  'tape.stop'(params: { tape: Tape }): Extent
}

export interface TapeHostEvents {
  /** About once a second. */
  'tape.grew': { tape: Tape; extent: Extent }
  /** Writing has stopped, and what was written plays. */
  'tape.failed': { tape: Tape; fault: DiskFault; extent: Extent }
}
