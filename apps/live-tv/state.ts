import type { Sound, TVChannel, TVProgram, Unavailable } from 'yagi:system'

/** All that the screen shows. */
export interface State {
  scan: { progress: number; channelsFound: number } | null
  channel: TVChannel | null
  hasChannels: boolean
  unavailable: Unavailable | null
  now: TVProgram | null
  next: TVProgram | null
  banner: 'hidden' | 'brief' | 'detailed'
  /** The number being typed, or one that was typed and is no channel's. */
  entry: { digits: string; isUnknown: boolean } | null
  sound: Sound
  showsVolume: boolean
  trackNotice: string | null
}
