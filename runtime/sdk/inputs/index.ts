// `yagi:inputs`: channels that an app supplies. docs/inputs.md describes it.

export type {
  AudioPresentation,
  InputChannel,
  InputConditions,
  InputMessage,
  InputPicture,
  InputProgramme,
  InputRating,
  InputReport,
  InputTimeShift,
  InputView,
} from '../../protocol/inputs.ts'
export type { InputBooking, InputRecordingFault, InputRecordingResult } from '../../protocol/input-recording.ts'
export { defineInput, type Input, type InputDefinition } from './input.ts'
export type { RecordingHandlers, RecordingSession } from './recording-session.ts'
export { listPassthroughs } from './passthrough.ts'
export type { InputSession, SessionHandlers } from './session.ts'
export * from './viewer.ts'
