import type { TVChannel, TVProgram } from 'yagi:system'
import { Image, Label, ProgressBar, useTheme, View, type Element } from 'yagi:ui'
import { strings } from './strings.ts'
import { BottomPanel } from './surfaces.tsx'
import { clockTime } from './times.ts'

/** Those of the remote's keys, whatever the theme. */
const KEY_COLORS = { red: '#e5484d', green: '#3fb968', yellow: '#f5d130' }

function ColourKey({ color, children }: { color: keyof typeof KEY_COLORS; children: string }): Element {
  return (
    <View direction="row" align="center" gap={8}>
      <View width={14} height={14} radius={7} background={KEY_COLORS[color]} />
      <Label variant="caption" tone="muted">
        {children}
      </Label>
    </View>
  )
}

function ProgramLine({ label, program, isLead }: { label: string; program: TVProgram; isLead?: boolean }): Element {
  const { type } = useTheme()
  return (
    <View direction="row" align="center" gap={16}>
      <Label width={type.caption * 4} shrink={0} variant="caption" tone={isLead ? 'accent' : 'muted'}>
        {label}
      </Label>
      <Label grow={1} size={isLead ? type.heading : type.body} tone={isLead ? 'text' : 'muted'}>
        {program.title}
      </Label>
      <Label shrink={0} tone="muted">
        {`${clockTime(program.startTime)} – ${clockTime(program.startTime + program.duration)}`}
      </Label>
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
  const { type } = useTheme()
  const text = strings()
  const elapsed = now ? (Date.now() - now.startTime) / now.duration : NaN
  return (
    <BottomPanel>
      <View direction="row" align="center" gap={16}>
        <Label minWidth={type.caption * 4} shrink={0} variant="title" tone="accent">
          {channel.number}
        </Label>
        {channel.logo && <Image src={channel.logo} fit="contain" width={72} height={40} shrink={0} />}
        <Label grow={1} variant="title">
          {channel.name}
        </Label>
        {isTuning && (
          <Label shrink={0} tone="muted">
            {text.tuning}
          </Label>
        )}
        <Label shrink={0} size={type.heading}>
          {clockTime(Date.now())}
        </Label>
      </View>
      {now ? <ProgramLine label={text.now} program={now} isLead /> : <Label tone="muted">{text.noProgramme}</Label>}
      {elapsed >= 0 && elapsed <= 1 && <ProgressBar value={elapsed} />}
      {isDetailed && now?.description && <Label lines={4}>{now.description}</Label>}
      {next && <ProgramLine label={text.next} program={next} />}
      <View direction="row" justify="end" gap={28}>
        <ColourKey color="red">{text.channels}</ColourKey>
        <ColourKey color="green">{text.myRecordings}</ColourKey>
        <ColourKey color="yellow">{text.options}</ColourKey>
      </View>
    </BottomPanel>
  )
}
