import { Text, View, type Element } from 'yagi:ui'
import type { TimelineState } from './state.ts'
import { BOTTOM_PANEL, COLORS } from './theme.tsx'
import { clockTime, lengthOf } from './times.ts'

const KNOB = 18

function motionOf({ speed, status }: TimelineState): string {
  if (speed === 0) return 'Paused'
  if (speed === 1) return status === 'live' ? 'Live' : 'Playing'
  return `${speed < 0 ? 'Rewind' : 'Forward'} ${Math.abs(speed)}×`
}

function Track({ share }: { share: number }): Element {
  const played = Math.round(Math.min(1, Math.max(0, share)) * 1000)
  return (
    <View direction="row" align="center" height={KNOB}>
      <View grow={played} height={6} radius={3} background={COLORS.accent} />
      <View width={KNOB} height={KNOB} radius={KNOB / 2} background={COLORS.text} />
      <View grow={1000 - played} height={6} radius={3} background={COLORS.track} />
    </View>
  )
}

/** A recording is measured from its start, and time-shift by the clock. */
export function Timeline({ timeline, liveTitle }: { timeline: TimelineState; liveTitle: string }): Element {
  const { status, start, end, position, recording } = timeline
  const isRecording = status === 'recording'
  const label = (time: number): string => (isRecording ? lengthOf(time) : clockTime(time, { hasSeconds: true }))
  const gap = `${lengthOf(end - position)} ${isRecording ? 'left' : 'behind live'}`
  const hint = status === 'live' ? 'Pause or rewind at any time' : 'Left and right to skip   ·   Stop for live TV'
  return (
    <View {...BOTTOM_PANEL}>
      <View direction="row" align="center" gap={16}>
        <View minWidth={150} paddingX={14} paddingY={5} radius={8} align="center" background={COLORS.accent}>
          <Text size={21} weight="bold" color={COLORS.backdrop}>
            {motionOf(timeline)}
          </Text>
        </View>
        <Text grow={1} shrink={1} size={26} weight="bold" color={COLORS.text}>
          {isRecording ? (recording?.title ?? '') : liveTitle}
        </Text>
        {status !== 'live' && (
          <Text size={19} color={COLORS.muted}>
            {gap}
          </Text>
        )}
        <Text size={26} color={COLORS.text}>
          {label(position)}
        </Text>
      </View>
      <Track share={status === 'live' ? 1 : (position - start) / Math.max(1, end - start)} />
      <View direction="row" justify="space-between">
        {[label(start), hint, label(end)].map((text) => (
          <Text size={18} color={COLORS.muted}>
            {text}
          </Text>
        ))}
      </View>
    </View>
  )
}
