// `yagi:media`: plays a URL on the video plane. docs/media.md describes it.

export type { MediaInterruption, MediaMetadata, MediaState, MediaStatus, MediaTrack } from '../protocol/media.ts'
export type { DismissalReason, SecondDisplay } from '../protocol/second-display.ts'
export type { SideSubtitles } from '../protocol/streams.ts'
export { getSecondDisplay, onSecondDisplayChange, Presentation } from './presentation/index.ts'
export { MediaPlayer, type LoadOptions } from './media/player.ts'
export type { MediaSession, SessionAction } from './media/session.ts'
