// PES packets (ISO/IEC 13818-1 §2.4.3.6).

import { concat, uint16, type Bytes } from './fields.ts'

export interface Pes {
  /** 0xE0, the first video stream, by default. */
  streamId?: number
  payload: Bytes
  /** In 90 kHz ticks. */
  pts?: number
  dts?: number
  /** PES_scrambling_control. Only the bits are set; the payload stays clear. */
  scrambling?: number
}

function timestamp(prefix: number, ticks: number): number[] {
  const top = Math.floor(ticks / 2 ** 30) & 0x07
  const rest = ticks % 2 ** 30
  return [(prefix << 4) | (top << 1) | 1, ...uint16(((rest >> 15) << 1) | 1), ...uint16((rest << 1) | 1)]
}

export function pesPacket({ streamId = 0xe0, payload, pts, dts, scrambling = 0 }: Pes): Buffer {
  const flags = pts === undefined ? 0 : dts === undefined ? 2 : 3
  const times = pts === undefined ? [] : [...timestamp(flags, pts), ...(dts === undefined ? [] : timestamp(1, dts))]
  const length = 3 + times.length + payload.length
  // Zero stands for a length that does not fit, which only video may have.
  const header = [0, 0, 1, streamId, ...uint16(length > 0xffff ? 0 : length)]
  return concat(header, [0x84 | (scrambling << 4), flags << 6, times.length], times, payload)
}
