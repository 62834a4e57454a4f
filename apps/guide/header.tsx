// What is chosen, beside the live picture.

import type { TVTuner } from 'yagi:system'
import { Icon, Image, Label, useFormat, useTheme, Video, View, type Element } from 'yagi:ui'
import { joinFacts, whenOf } from './describe.ts'
import type { Subject } from './details.tsx'
import type { Guide } from './guide.ts'
import { iconOf, markOf } from './marks.ts'
import { useStrings } from './strings.ts'

const PICTURE = { width: 320, height: 180 }
const IMAGE = { fit: 'contain', placeholder: '#00000000', shrink: 0 } as const
const LOGO = { ...IMAGE, width: 54, height: 30 }
const POSTER = { ...IMAGE, width: 160, height: PICTURE.height }

function Picture({ tuner }: { tuner: TVTuner | null }): Element {
  const [{ colors, spacing, radius }, strings] = [useTheme(), useStrings()]
  const isRadio = tuner?.currentChannel?.type === 'radio'
  const cause = tuner?.block ? strings.locked : !tuner?.stream || tuner.unavailableReason ? strings.noPicture : ''
  return (
    <View {...PICTURE}>
      <Video {...PICTURE} stream={tuner?.stream ?? null} />
      {(cause || isRadio) && (
        <View
          {...PICTURE}
          position="absolute"
          align="center"
          justify="center"
          gap={spacing.sm}
          paddingX={spacing.md}
          radius={radius.sm}
          background={colors.surface}
        >
          <Icon name={tuner?.block ? 'lock' : cause ? 'tv' : 'audio'} size={48} tone="muted" />
          <Label tone="muted">{cause || tuner?.currentChannel?.name}</Label>
        </View>
      )}
    </View>
  )
}

interface HeaderProps {
  guide: Guide
  subject: Subject
  hasSummary: boolean
}

export function Header({ guide, subject: { channel, program }, hasSummary }: HeaderProps): Element {
  const [{ spacing, largeText }, strings, format] = [useTheme(), useStrings(), useFormat()]
  const { list, listings, nowMs, cursor } = guide
  const mark = markOf(guide.bookings, program)
  const failure = listings.error && `${strings.unreadable}: ${listings.error.message}`
  const isRead = listings.cells(channel, cursor.startMs) !== undefined
  const title = program ? program.title || strings.untitled : isRead ? strings.noInformation : channel.name
  return (
    <View direction="row" gap={spacing.xl} height={PICTURE.height} marginBottom={spacing.sm}>
      <View grow={1} shrink={1} width={0} gap={spacing.xs}>
        <Label variant="caption" tone="muted" shrink={0}>
          {joinFacts(strings.guide, list?.name ?? strings.allChannels, `${format.date(nowMs)}, ${format.time(nowMs)}`)}
        </Label>
        <Label variant="title" shrink={0} lines={hasSummary || largeText ? 1 : 2}>
          {title}
        </Label>
        <View direction="row" align="center" gap={spacing.sm}>
          {channel.logo && <Image src={channel.logo} {...LOGO} />}
          <Label marginRight={spacing.sm}>{joinFacts(program && whenOf(program, format), channel.name)}</Label>
          {mark && <Icon name={iconOf(mark)} size={20} tone="recording" />}
          {mark && (
            <Label variant="caption" tone="warning" shrink={0}>
              {strings[mark]}
            </Label>
          )}
        </View>
        <Label tone={failure ? 'warning' : 'muted'} lines={largeText ? 1 : 2}>
          {failure ?? (hasSummary ? (program?.description ?? '') : '')}
        </Label>
      </View>
      {program?.poster && !channel.isParentalLocked && <Image src={program.poster} {...POSTER} />}
      <Picture tuner={guide.tuner} />
    </View>
  )
}
