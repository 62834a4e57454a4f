import { h, type VNode } from 'preact'
import { useRef } from 'preact/hooks'
import { Focusable, Label, ProgressBar, useFormat, useTheme, View, type KeyDetails } from '../index.ts'
import { useStrings } from './strings.ts'

interface SeekBarProps {
  positionMs: number
  durationMs: number
  /** Absent if it cannot seek. */
  onSkip: ((steps: number) => void) | undefined
  onSelect(): unknown
}

const DIRECTIONS: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 }
/** A held arrow goes one step further for each so many repeats. */
const REPEATS_PER_GEAR = 8
const TOP_GEAR = 6
const KNOB = 24

export function SeekBar({ positionMs, durationMs, onSkip, onSelect }: SeekBarProps): VNode {
  const { colors, spacing } = useTheme()
  const format = useFormat()
  const strings = useStrings()
  const repeats = useRef(0)
  const value = durationMs > 0 ? Math.min(1, Math.max(0, positionMs / durationMs)) : 0

  const onKey = (key: string, { isRepeat }: KeyDetails): boolean => {
    const direction = DIRECTIONS[key]
    if (!direction) return false
    repeats.current = isRepeat ? repeats.current + 1 : 0
    onSkip?.(direction * Math.min(TOP_GEAR, 1 + Math.floor(repeats.current / REPEATS_PER_GEAR)))
    return true
  }
  const knob = { width: KNOB, height: KNOB, radius: KNOB / 2, translateX: -KNOB / 2, background: colors.focus }
  const children = (isFocused: boolean): VNode[] => [
    h(
      View,
      { height: KNOB, justify: 'center' },
      h(ProgressBar, { value, height: isFocused ? 10 : 6 }),
      isFocused && h(View, { ...knob, position: 'absolute', top: 0, left: `${Math.round(value * 1000) / 10}%` }),
    ),
    h(
      View,
      { direction: 'row', justify: 'space-between' },
      h(Label, {}, format.position(positionMs)),
      h(Label, { tone: 'muted' }, format.position(durationMs)),
    ),
  ]
  // The label has no time in it, or a screen reader would speak every second. Time runs rightwards in any script.
  return h(Focusable, {
    label: strings.position,
    dir: 'ltr',
    gap: spacing.xs,
    disabled: !onSkip,
    onKey,
    onSelect,
    children,
  })
}
