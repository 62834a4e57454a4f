// Timestamps: 90 kHz ticks in 33 bits (ISO/IEC 13818-1 §2.4.3.7).

export const TICKS_PER_MS = 90
export const SECOND = 1000 * TICKS_PER_MS
const WRAP = 2 ** 33

export const wrap = (ticks: number): number => ((ticks % WRAP) + WRAP) % WRAP

/** By the shorter way round. */
export const ticksBetween = (from: number, to: number): number => wrap(to - from + WRAP / 2) - WRAP / 2

/** Whether two timestamps can be neighbours. §2.7.4 allows 0.7 s between them. */
export const agree = (a: number, b: number): boolean => Math.abs(ticksBetween(a, b)) <= SECOND
