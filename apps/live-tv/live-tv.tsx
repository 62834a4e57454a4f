import type { Sound } from 'yagi:system'
import { Text, View, type Element } from 'yagi:ui'
import { Banner } from './banner.tsx'
import { ModuleDialogue, PinDialogue } from './dialogues.tsx'
import { Notice } from './notices.tsx'
import type { State } from './state.ts'
import { COLORS, Meter, SAFE } from './theme.tsx'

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

export function LiveTv({ state }: { state: State }): Element {
  const { channel, now, next, banner, entry, sound, showsVolume, toast, unavailable, pin, module } = state
  const dialogue = pin ? <PinDialogue {...pin} /> : module && <ModuleDialogue {...module} />
  return (
    <View grow={1} background={channel ? undefined : COLORS.backdrop}>
      {dialogue ?? <Notice state={state} />}
      {channel && !dialogue && (banner !== 'hidden' || unavailable === 'audio-only') && (
        <Banner
          channel={channel}
          now={now}
          next={next}
          isDetailed={banner === 'detailed'}
          isTuning={unavailable === 'tuning'}
        />
      )}
      {(showsVolume || sound.muted) && <Volume sound={sound} />}
      {toast && !entry && (
        <View {...CHIP} right={SAFE.x} maxWidth={640}>
          <Text size={22} color={COLORS.text}>
            {toast}
          </Text>
        </View>
      )}
      {entry && <Entry {...entry} />}
    </View>
  )
}
