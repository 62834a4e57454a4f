import type { Block, Unavailable } from '../../protocol/viewing.ts'
import type { DecoderSetup, DecoderStatus } from '../../protocol/drivers.ts'
import type { Channel, Signal } from '../../protocol/channels.ts'
import type { Scrambling } from '../../protocol/ci.ts'
import type { Receiver } from '../resources/receiver.ts'

/** Parental control's word on a channel. Nothing is decoded unless it is 'allowed'. */
export type Clearance = 'allowed' | 'checking' | Block

/** Gives that word on a channel that no session plays: at once, and at each review until the result is called. */
export type Vet = (channel: Channel, receiver: Receiver, decided: (clearance: Clearance) => void) => () => void

export interface Playback {
  clearance: Clearance
  /** Undefined without a tuner. */
  signal: Signal | undefined
  streams: Pick<DecoderSetup, 'video' | 'audio'>
  scrambledPids: number[]
  scrambling?: Scrambling
  decoder: Pick<DecoderStatus, 'video' | 'audio'>
  /** The signal has been locked for longer than a first picture should take. */
  isOverdue: boolean
}

/** The packets and the state change apart. Conditional access ends 'pending' by a time-out of its own. */
function mayYetClear({ scrambling, isOverdue }: Playback): boolean {
  if (scrambling?.state === 'clear' || scrambling?.state === 'descrambled') return !isOverdue
  return scrambling?.state === 'pending'
}

/** Why there is no picture, or null when there is one. The first cause along the signal's path wins. */
export function whyUnavailable(playback: Playback): Unavailable | null {
  const { clearance, signal, streams, scrambledPids, decoder, isOverdue } = playback
  if (typeof clearance === 'object') return 'blocked'
  if (!signal) return 'no-tuner'
  if (signal.state !== 'locked') return signal.state === 'no-signal' ? 'weak-signal' : 'tuning'
  const lead = streams.video ?? streams.audio
  if (!lead || clearance === 'checking') return isOverdue ? 'off-air' : 'tuning'
  if (scrambledPids.includes(lead.pid)) return mayYetClear(playback) ? 'tuning' : 'scrambled'
  const state = streams.video ? decoder.video : decoder.audio
  if (state === 'playing') return streams.video ? null : 'audio-only'
  if (state === 'unsupported') return 'unsupported'
  return state === 'starved' || isOverdue ? 'buffering' : 'tuning'
}

const EXPLANATIONS: Record<Unavailable, string> = {
  tuning: 'it is still tuning',
  'weak-signal': 'the signal is weak or missing',
  buffering: 'it is buffering, as nothing arrives that can be decoded',
  'audio-only': 'it has sound only',
  scrambled: 'it is scrambled',
  'off-air': 'it is off the air, with neither picture nor sound',
  unsupported: 'no decoder supports its format',
  'no-tuner': 'there is no tuner or decoder free for it',
  blocked: 'parental control blocks it',
  'not-connected': 'its source cannot be reached',
  'input-failed': 'its input has failed or does not answer',
}

const SCRAMBLING_CAUSES: Partial<Record<Scrambling['state'], string>> = {
  'no-module': 'needs a module',
  'no-entitlement': 'the module has no entitlement to it',
  'no-resource': 'no module is free for it',
}

export function explain(unavailable: Unavailable, scrambling: Scrambling | undefined): string {
  // A module cannot tell a wrong key from a right one, and marks what it puts out as clear.
  if (unavailable === 'buffering' && scrambling?.state === 'descrambled')
    return `${EXPLANATIONS.buffering}; the module may have the wrong key`
  const cause = unavailable === 'scrambled' && scrambling && SCRAMBLING_CAUSES[scrambling.state]
  return cause ? `${EXPLANATIONS.scrambled}, and ${cause}` : EXPLANATIONS[unavailable]
}
