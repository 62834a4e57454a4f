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

export type TransportEvent =
  | { type: 'scrambling'; pid: number; scrambled: boolean }
  | { type: 'signalling'; pid: number }
  | PidStatistics
  | Statistics
