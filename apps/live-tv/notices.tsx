// What is shown in the middle of the screen when there is no picture.

import type { Unavailable } from 'yagi:system'
import { Text, View, type Children, type Element } from 'yagi:ui'
import type { State } from './state.ts'
import { COLORS, Meter } from './theme.tsx'

type Wording = [title: string, advice: string]

const NOTICES: Record<Exclude<Unavailable, 'tuning' | 'scrambled' | 'blocked'>, Wording> = {
  'weak-signal': ['No signal', 'The signal is weak or missing. Check the aerial.'],
  buffering: ['Buffering…', 'Waiting for the broadcast.'],
  'audio-only': ['Audio only', 'This channel has sound and no picture.'],
  'off-air': ['Off air', 'This channel is not sending picture or sound.'],
  unsupported: ['Unsupported format', 'This TV cannot decode the channel.'],
  'no-tuner': ['No tuner is free', 'The picture returns when one is.'],
}

const NEEDS_MODULE: Wording = ['Scrambled channel', 'It needs a module for its conditional access system.']
const WAITING: Wording = ['Scrambled channel', 'Waiting for the module…']
const SCRAMBLED: Record<NonNullable<State['scrambling']>, Wording> = {
  clear: NEEDS_MODULE,
  'no-module': NEEDS_MODULE,
  pending: WAITING,
  descrambled: WAITING,
  'no-entitlement': ['No entitlement', 'Your subscription does not cover this channel.'],
  'no-resource': ['The module is busy', 'The picture returns when it has room for this channel.'],
}

function blockWording(block: State['block']): Wording {
  const advice = 'Press OK to enter the PIN.'
  if (block?.reason === 'channel') return ['Locked channel', advice]
  if (block?.reason === 'unrated') return ['Blocked programme', `It has no rating. ${advice}`]
  return ['Blocked programme', block?.rating ? `It is rated ${block.rating}. ${advice}` : advice]
}

function Card({ title, advice, children }: { title: string; advice: string; children?: Children }): Element {
  return (
    <View position="absolute" left={0} right={0} top={0} bottom={140} align="center" justify="center">
      <View
        minWidth={480}
        maxWidth={880}
        paddingX={48}
        paddingY={32}
        gap={14}
        align="center"
        radius={16}
        background={COLORS.panel}
      >
        <Text size={36} weight="bold" color={COLORS.text}>
          {title}
        </Text>
        {children}
        <Text size={22} color={COLORS.muted}>
          {advice}
        </Text>
      </View>
    </View>
  )
}

export function Notice({ state }: { state: State }): Element | null {
  const { scan, hasChannels, unavailable, scrambling, block } = state
  if (scan) {
    const found = `${scan.channelsFound} ${scan.channelsFound === 1 ? 'channel' : 'channels'} found`
    return (
      <Card title="Scanning for channels" advice={found}>
        <Meter width={440} share={scan.progress} />
      </Card>
    )
  }
  if (!hasChannels && !state.isPlayingRecording)
    return <Card title="No channels" advice="Check the aerial, then press OK to scan." />
  if (!unavailable || unavailable === 'tuning') return null
  const [title, advice] = { ...NOTICES, scrambled: SCRAMBLED[scrambling ?? 'no-module'], blocked: blockWording(block) }[
    unavailable
  ]
  return <Card title={title} advice={advice} />
}
