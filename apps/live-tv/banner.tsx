import type { TVChannel, TVProgram } from 'yagi:system'
import { Text, View, type Element } from 'yagi:ui'
import { BOTTOM_PANEL, COLORS, Meter } from './theme.tsx'
import { clockTime } from './times.ts'

function ProgramLine({ label, program, isLead }: { label: string; program: TVProgram; isLead?: boolean }): Element {
  return (
    <View direction="row" align="center" gap={16}>
      <Text width={56} size={18} color={isLead ? COLORS.accent : COLORS.muted}>
        {label}
      </Text>
      <Text grow={1} shrink={1} size={isLead ? 26 : 21} color={isLead ? COLORS.text : COLORS.muted}>
        {program.title}
      </Text>
      <Text
        size={19}
        color={COLORS.muted}
      >{`${clockTime(program.startTime)} – ${clockTime(program.startTime + program.duration)}`}</Text>
    </View>
  )
}

interface BannerProps {
  channel: TVChannel
  now: TVProgram | null
  next: TVProgram | null
  isDetailed: boolean
  isTuning: boolean
}

export function Banner({ channel, now, next, isDetailed, isTuning }: BannerProps): Element {
  const elapsed = now ? (Date.now() - now.startTime) / now.duration : NaN
  return (
    <View {...BOTTOM_PANEL}>
      <View direction="row" align="center" gap={16}>
        <Text minWidth={56} size={32} weight="bold" color={COLORS.accent}>
          {channel.number}
        </Text>
        <Text grow={1} shrink={1} size={32} weight="bold" color={COLORS.text}>
          {channel.name}
        </Text>
        {isTuning && (
          <Text size={19} color={COLORS.muted}>
            Tuning…
          </Text>
        )}
        <Text size={26} color={COLORS.text}>
          {clockTime(Date.now())}
        </Text>
      </View>
      {now ? (
        <ProgramLine label="Now" program={now} isLead />
      ) : (
        <Text size={21} color={COLORS.muted}>
          No programme information
        </Text>
      )}
      {elapsed >= 0 && elapsed <= 1 && <Meter share={elapsed} />}
      {isDetailed && now?.description && (
        <Text size={20} lines={4} color={COLORS.text}>
          {now.description}
        </Text>
      )}
      {next && <ProgramLine label="Next" program={next} />}
    </View>
  )
}
