import type { Sound } from 'yagi:system'
import { Text, View, type Element } from 'yagi:ui'
import { Banner } from './banner.tsx'
import { ModuleDialogue, PinDialogue } from './dialogues.tsx'
import { Notice } from './notices.tsx'
import { RecordingList, TunerQuestion } from './recording-views.tsx'
import type { State } from './state.ts'
import { COLORS, Meter, SAFE } from './theme.tsx'
import { Timeline } from './timeline.tsx'

const CHIP = {
  position: 'absolute',
  top: SAFE.y,
  paddingX: 24,
  paddingY: 12,
  radius: 14,
  background: COLORS.panel,
} as const

function Volume({ sound }: { sound: Sound }): Element {
  return (
    <View {...CHIP} left={SAFE.x} direction="row" align="center" gap={16}>
      <Text size={22} color={COLORS.text}>
        {sound.muted ? 'Muted' : 'Volume'}
      </Text>
      {!sound.muted && <Meter width={220} share={sound.volume / 100} />}
      {!sound.muted && (
        <Text minWidth={44} size={22} weight="bold" color={COLORS.text}>
          {sound.volume}
        </Text>
      )}
    </View>
  )
}

function Entry({ digits, isUnknown }: NonNullable<State['entry']>): Element {
  return (
    <View {...CHIP} right={SAFE.x} minWidth={120} align="center">
      <Text size={48} weight="bold" color={COLORS.accent}>
        {digits}
      </Text>
      {isUnknown && (
        <Text size={20} color={COLORS.muted}>
          No such channel
        </Text>
      )}
    </View>
  )
}

function RecordingMark({ count }: { count: number }): Element {
  return (
    <View {...CHIP} right={SAFE.x} paddingX={16} paddingY={8} direction="row" align="center" gap={10}>
      <View width={16} height={16} radius={8} background={COLORS.recording} />
      <Text size={20} weight="bold" color={COLORS.text}>
        {count > 1 ? `REC ${count}` : 'REC'}
      </Text>
    </View>
  )
}

function dialogueOf({ question, pin, module, shelf }: State): Element | null {
  if (question) return <TunerQuestion {...question} />
  if (pin) return <PinDialogue {...pin} />
  return module ? <ModuleDialogue {...module} /> : shelf && <RecordingList {...shelf} />
}

export function LiveTv({ state }: { state: State }): Element {
  const { channel, now, next, banner, entry, sound, showsVolume, toast, unavailable, timeline, running } = state
  const dialogue = dialogueOf(state)
  // The mark stays on the channel that is recorded. On any other it comes and goes with the banner.
  const isMarked = running.some((recording) => recording.channel.id === channel?.id || banner !== 'hidden')
  return (
    <View grow={1} background={channel || state.isPlayingRecording ? undefined : COLORS.backdrop}>
      {dialogue ?? <Notice state={state} />}
      {timeline && !dialogue && <Timeline timeline={timeline} liveTitle={now?.title || (channel?.name ?? '')} />}
      {channel &&
        !dialogue &&
        !timeline &&
        !state.isPlayingRecording &&
        (banner !== 'hidden' || unavailable === 'audio-only') && (
          <Banner
            channel={channel}
            now={now}
            next={next}
            isDetailed={banner === 'detailed'}
            isTuning={unavailable === 'tuning'}
          />
        )}
      {(showsVolume || sound.muted) && <Volume sound={sound} />}
      {isMarked && !entry && <RecordingMark count={running.length} />}
      {toast && !entry && (
        <View {...CHIP} top={SAFE.y + (isMarked ? 56 : 0)} right={SAFE.x} maxWidth={640}>
          <Text size={22} lines={3} color={COLORS.text}>
            {toast}
          </Text>
        </View>
      )}
      {entry && <Entry {...entry} />}
    </View>
  )
}
