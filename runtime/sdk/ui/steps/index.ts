// Guided steps, dialogs, the keyboard and onboarding, which `yagi:ui/screens` exports.

export { radioActions } from './actions.ts'
export type {
  Action,
  ButtonAction,
  ChoiceAction,
  DateAction,
  InfoAction,
  MenuAction,
  PlainAction,
  SubAction,
  TextAction,
} from './actions.ts'
export { Dialog, type DialogProps } from './dialog.ts'
export { GuidedSteps, useSteps, type GuidedStepsProps, type Steps } from './guided-steps.ts'
export type { KeyRows } from './key-layouts.ts'
export { Keyboard, type KeyboardProps } from './keyboard.ts'
export { Onboarding, type OnboardingPage, type OnboardingProps } from './onboarding.ts'
export { NewPin, PinEntry, type PinEntryProps } from './pin-entry.ts'
export { Step, type Guidance, type StepProps } from './step.ts'
