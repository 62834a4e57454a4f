import type { KeyFrame, TapeIndex } from '../tapes/index/tape-index.ts'

/** More than a decoder takes ahead of its picture. */
const AHEAD_MS = 5000

export interface Horizon {
  /** How far the drivers may read. */
  end: number
  /** The key frame at `end`, if another PMT holds from there. */
  change?: KeyFrame
}

/** Looks ahead of a key frame, and stops short of a new PMT, for which routes and decoder are not yet set. */
export async function findHorizon(index: TapeIndex, from: KeyFrame): Promise<Horizon> {
  const { endOffset } = index
  const { pmtCrc } = from
  const far = (await index.find(from.timeMs + AHEAD_MS)) ?? from
  const beyond = await index.next(far)
  if (far.pmtCrc === pmtCrc && (beyond ?? far).pmtCrc === pmtCrc) return { end: beyond?.offset ?? endOffset }
  let change = await index.next(from)
  while (change?.pmtCrc === pmtCrc) change = await index.next(change)
  return { end: change?.offset ?? endOffset, change }
}
