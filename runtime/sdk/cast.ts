// `yagi:cast`: makes an app a Cast receiver. docs/cast-apps.md describes it.

export type { CastCapabilities, CastSender } from '../protocol/cast.ts'
export type {
  Break,
  BreakClip,
  BreakStatus,
  CastMediaStatus,
  CastMetadata,
  CastTrack,
  LoadRequest,
  MediaAnswer,
  MediaInformation,
  MediaRequest,
  QueueItem,
  RepeatMode,
  SessionState,
} from '../protocol/cast-media.ts'
export { CastError } from './cast/errors.ts'
export type { MediaHandler, MediaManager } from './cast/media-manager.ts'
export { CastReceiver, type LaunchRequest, type ReceiverOptions } from './cast/receiver.ts'
export type { StatusModifier } from './cast/status.ts'
