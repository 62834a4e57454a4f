// What is shown in the middle of the screen when there is no picture.

import type { Unavailable } from 'yagi:system'
import { Text, View, type Children, type Element } from 'yagi:ui'
import type { State } from './state.ts'
import { COLORS, Meter } from './theme.tsx'

const NOTICES: Record<Exclude<Unavailable, 'tuning'>, [title: string, advice: string]> = {
  'weak-signal': ['No signal', 'The signal is weak or missing. Check the aerial.'],
  buffering: ['Buffering…', 'Waiting for the broadcast.'],
  'audio-only': ['Audio only', 'This channel has sound and no picture.'],
  scrambled: ['Scrambled channel', 'Watching it takes a conditional access module.'],
  'off-air': ['Off air', 'This channel is not sending picture or sound.'],
  unsupported: ['Unsupported format', 'This TV cannot decode the channel.'],
  'no-tuner': ['No tuner is free', 'The picture returns when one is.'],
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

export function Notice({ state: { scan, hasChannels, unavailable } }: { state: State }): Element | null {
  if (scan) {
    const found = `${scan.channelsFound} ${scan.channelsFound === 1 ? 'channel' : 'channels'} found`
    return (
      <Card title="Scanning for channels" advice={found}>
        <Meter width={440} share={scan.progress} />
      </Card>
    )
  }
  if (!hasChannels) return <Card title="No channels" advice="Check the aerial, then press OK to scan." />
  if (!unavailable || unavailable === 'tuning') return null
  const [title, advice] = NOTICES[unavailable]
  return <Card title={title} advice={advice} />
}
