import type { Sound } from 'yagi:system'
import { Label, ProgressBar, useTheme, View, type Children, type Element } from 'yagi:ui'
import { Banner } from './banner.tsx'
import { ModuleDialogue, PinDialogue } from './dialogues.tsx'
import { InsetView } from './inset-view.tsx'
import { MenuView } from './menu-view.tsx'
import { Notice } from './notices.tsx'
import { RecordingList, TunerQuestion } from './recording-views.tsx'
import type { State } from './state.ts'
import { strings } from './strings.ts'
import { Chip } from './surfaces.tsx'
import { Timeline } from './timeline.tsx'

function Volume({ sound }: { sound: Sound }): Element {
  const { safe } = useTheme()
  return (
    <Chip position="absolute" top={safe.y} left={safe.x} direction="row" align="center" gap={16}>
      <Label>{sound.muted ? strings().muted : strings().volume}</Label>
      {!sound.muted && <ProgressBar width={220} value={sound.volume / 100} />}
      {!sound.muted && (
        <Label minWidth={44} weight="bold">
          {sound.volume}
        </Label>
      )}
    </Chip>
  )
}

function Entry({ digits, isUnknown }: NonNullable<State['entry']>): Element {
  return (
    <Chip minWidth={120} align="center">
      <Label variant="display" tone="accent">
        {digits}
      </Label>
      {isUnknown && <Label tone="muted">{strings().noSuchChannel}</Label>}
    </Chip>
  )
}

function RecordingMark({ count }: { count: number }): Element {
  const { colors } = useTheme()
  return (
    <Chip paddingX={16} paddingY={8} direction="row" align="center" gap={10}>
      <View width={16} height={16} radius={8} background={colors.recording} />
      <Label weight="bold">{count > 1 ? `REC ${count}` : 'REC'}</Label>
    </Chip>
  )
}

function Corner({ children }: { children: Children }): Element {
  const { safe } = useTheme()
  return (
    <View position="absolute" top={safe.y} right={safe.x} gap={12} align="end">
      {children}
    </View>
  )
}

function dialogueOf({ question, pin, module, shelf, menu }: State): Element | null {
  if (question) return <TunerQuestion {...question} />
  if (pin) return <PinDialogue {...pin} />
  if (module) return <ModuleDialogue {...module} />
  return shelf ? <RecordingList {...shelf} /> : menu && <MenuView {...menu} />
}

export function LiveTv({ state }: { state: State }): Element {
  const { colors } = useTheme()
  const { channel, now, next, banner, entry, sound, showsVolume, toast, unavailable, timeline, running, inset } = state
  const dialogue = dialogueOf(state)
  // The mark stays on the channel that is recorded. On any other it comes and goes with the banner.
  const isMarked = running.some((recording) => recording.channel.id === channel?.id || banner !== 'hidden')
  return (
    <View grow={1} background={channel || state.isPlayingRecording ? undefined : colors.background}>
      {inset && (
        <Corner>
          <InsetView inset={inset} />
        </Corner>
      )}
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
      {(showsVolume || (sound.muted && !state.menu)) && <Volume sound={sound} />}
      <Corner>
        {isMarked && !entry && <RecordingMark count={running.length} />}
        {toast && !entry && (
          <Chip maxWidth={640}>
            <Label lines={4}>{toast}</Label>
          </Chip>
        )}
        {entry && <Entry {...entry} />}
      </Corner>
    </View>
  )
}
