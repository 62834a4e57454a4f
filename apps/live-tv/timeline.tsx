import { Label, useTheme, View, type Element } from 'yagi:ui'
import type { TimelineState } from './state.ts'
import { dotted, strings } from './strings.ts'
import { BottomPanel } from './surfaces.tsx'
import { clockTime, lengthOf } from './times.ts'

const KNOB = 18

function motionOf({ speed, status }: TimelineState): string {
  const { paused, live, playing, rewind, forward } = strings()
  if (speed === 0) return paused
  if (speed === 1) return status === 'live' ? live : playing
  return `${speed < 0 ? rewind : forward} ${Math.abs(speed)}×`
}

function Track({ share }: { share: number }): Element {
  const { colors } = useTheme()
  const played = Math.round(Math.min(1, Math.max(0, share)) * 1000)
  return (
    <View direction="row" align="center" height={KNOB}>
      <View grow={played} height={6} radius={3} background={colors.accent} />
      <View width={KNOB} height={KNOB} radius={KNOB / 2} background={colors.text} />
      <View grow={1000 - played} height={6} radius={3} background={colors.line} />
    </View>
  )
}

/** A recording is measured from its start, and time-shift by the clock. */
export function Timeline({ timeline, liveTitle }: { timeline: TimelineState; liveTitle: string }): Element {
  const { colors, radius, type } = useTheme()
  const { left, behind, pauseAnyTime, skipHint, stopHint } = strings()
  const { status, start, end, position, recording } = timeline
  const isRecording = status === 'recording'
  const label = (time: number): string => (isRecording ? lengthOf(time) : clockTime(time, { hasSeconds: true }))
  const hint = status === 'live' ? pauseAnyTime : dotted(skipHint, stopHint)
  return (
    <BottomPanel>
      <View direction="row" align="center" gap={16}>
        <View minWidth={150} paddingX={14} paddingY={5} radius={radius.sm} align="center" background={colors.accent}>
          <Label weight="bold" tone="onAccent">
            {motionOf(timeline)}
          </Label>
        </View>
        <Label grow={1} variant="heading">
          {isRecording ? (recording?.title ?? '') : liveTitle}
        </Label>
        {status !== 'live' && (
          <Label shrink={0} tone="muted">
            {(isRecording ? left : behind)(lengthOf(end - position))}
          </Label>
        )}
        <Label shrink={0} size={type.heading}>
          {label(position)}
        </Label>
      </View>
      <Track share={status === 'live' ? 1 : (position - start) / Math.max(1, end - start)} />
      <View direction="row" justify="space-between">
        {[label(start), hint, label(end)].map((text) => (
          <Label variant="caption" tone="muted">
            {text}
          </Label>
        ))}
      </View>
    </BottomPanel>
  )
}
