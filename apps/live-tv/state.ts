import type { TunerRequest, TVRecording } from 'yagi:recordings'
import type { ModuleDialogue, Sound, TVChannel, TVProgram, TVTuner, Unavailable } from 'yagi:system'
import type { MenuState } from './menu.ts'

export interface PinState {
  length: number
  /** Why the last try failed. */
  refusal: string | null
}

export interface ModuleState {
  dialogue: Exclude<ModuleDialogue, { kind: 'closed' }>
  /** The item of a menu that has the focus, or the first line of a list that is in view. */
  position: number
  /** What has been typed for an enquiry. */
  digits: string
}

export interface TimelineState {
  status: Exclude<TVTuner['timeShiftStatus'], 'unavailable'>
  start: number
  end: number
  position: number
  speed: number
  recording: TVRecording | null
}

export interface QuestionState {
  request: TunerRequest
  focus: number
}

export interface ShelfState {
  recordings: TVRecording[]
  focus: number
  /** The viewer is being asked whether to. */
  isDeleting: boolean
}

export interface InsetState extends Pick<State, 'unavailable' | 'scrambling' | 'block'> {
  channel: TVChannel
  stream: TVMediaStream | null
}

/** All that the screen shows. */
export interface State {
  scan: { progress: number; channelsFound: number } | null
  channel: TVChannel | null
  hasChannels: boolean
  unavailable: Unavailable | null
  scrambling: TVTuner['scramblingState']
  block: TVTuner['block']
  now: TVProgram | null
  next: TVProgram | null
  banner: 'hidden' | 'brief' | 'detailed'
  /** The number being typed, or one that was typed and is no channel's. */
  entry: { digits: string; isUnknown: boolean } | null
  sound: Sound
  showsVolume: boolean
  /** A line in the corner, for a moment. */
  toast: string | null
  pin: PinState | null
  module: ModuleState | null
  timeline: TimelineState | null
  isPlayingRecording: boolean
  /** The recordings under way. */
  running: TVRecording[]
  question: QuestionState | null
  shelf: ShelfState | null
  menu: MenuState | null
  inset: InsetState | null
}

export const FIRST_STATE: State = {
  scan: null,
  channel: null,
  hasChannels: true,
  unavailable: null,
  scrambling: null,
  block: null,
  now: null,
  next: null,
  banner: 'hidden',
  entry: null,
  sound: { volume: 0, muted: false },
  showsVolume: false,
  toast: null,
  pin: null,
  module: null,
  timeline: null,
  isPlayingRecording: false,
  running: [],
  question: null,
  shelf: null,
  menu: null,
  inset: null,
}
