// `yagi:media`: plays a URL on the video plane. docs/media.md describes it.

export type { MediaInterruption, MediaMetadata, MediaState, MediaStatus, MediaTrack } from '../protocol/media.ts'
export type { DismissalReason, SecondDisplay } from '../protocol/second-display.ts'
export type { SideSubtitles } from '../protocol/streams.ts'
export { getSecondDisplay, onSecondDisplayChange, Presentation } from './presentation/index.ts'
export { MediaPlayer, type LoadOptions } from './media/player.ts'
export type { MediaSession, SessionAction } from './media/session.ts'
export type {
  MediaRoute,
  RemoteItem,
  RemoteLoad,
  RemoteStatus,
  RouteCategory,
  RouteOffer,
  UnselectReason,
} from '../protocol/routes.ts'
export { RouteChooser, type RouteChooserProps } from './routes/chooser.ts'
export { provideRoute, type ProvidedRoute, type RouteHandlers } from './routes/provider.ts'
export type { RemotePlayer } from './routes/remote-player.ts'
export { getMediaRouter, type MediaRouter } from './routes/router.ts'
