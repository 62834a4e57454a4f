import { Label, useTheme, Video, View, type Element } from 'yagi:ui'
import { wordingOf } from './notices.tsx'
import type { InsetState } from './state.ts'
import { strings } from './strings.ts'
import { Centred, Surface } from './surfaces.tsx'

const PICTURE = { width: 352, height: 198 }

export function InsetView({ inset }: { inset: InsetState }): Element {
  const { colors, radius } = useTheme()
  const { channel, stream, unavailable } = inset
  return (
    <Surface paddingX={6} paddingY={6} radius={radius.md} width={PICTURE.width + 12}>
      <View {...PICTURE}>
        <Video stream={stream} {...PICTURE} />
        {unavailable && (
          <Centred paddingX={16} paddingY={16} background={colors.background}>
            <Label tone="muted" lines={2} textAlign="center">
              {wordingOf(inset)?.[0] ?? strings().tuning}
            </Label>
          </Centred>
        )}
      </View>
      <Label paddingX={8} paddingTop={6}>{`${channel.number}  ${channel.name}`}</Label>
    </Surface>
  )
}
