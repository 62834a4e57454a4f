// What the parser tells of the packets themselves.

export interface PidStatistics {
  type: 'pidStatistics'
  pid: number
  packets: number
  scrambledPackets: number
  continuityErrors: number
  /** Ever, by the packet header or the PES header. */
  scrambled: boolean
  pcrs?: number
  pesPackets?: number
  streamId?: number
  /** Of the PES packets put together, on a PID chosen for that. */
  assembledBytes?: number
  /** In 90 kHz ticks, running on where the stream's 33 bits wrap. */
  firstPts?: number
  lastPts?: number
}

export interface Statistics {
  type: 'statistics'
  /** 0 when no packet was found. */
  packetSize: number
  packets: number
  /** By reason, as assembly/counters.ts names them. */
  errors: Record<string, number>
}

/** How often a PID broke the limits of TR 101 290 that assembly/transport/monitor.ts lists. */
export interface PidTiming {
  type: 'pidTiming'
  pid: number
  packetGaps: number
  /** Between PATs, CATs or PMTs, as befits the PID. */
  tableGaps: number
  ptsGaps: number
  pcrGaps: number
  pcrJumps: number
  /** Of another table, on the PID of the PAT or the CAT. */
  foreignSections: number
}

/** The gaps are those of a PID that never came. */
export interface StreamClock extends Pick<PidTiming, 'packetGaps' | 'tableGaps'> {
  type: 'streamClock'
  durationMs: number
}

/** A PID became scrambled or clear, or changed its key. */
export interface ScramblingChange {
  type: 'scrambling'
  pid: number
  scrambled: boolean
  parity?: 'even' | 'odd'
}

export type TransportEvent =
  ScramblingChange | { type: 'signalling'; pid: number } | PidStatistics | PidTiming | StreamClock | Statistics
