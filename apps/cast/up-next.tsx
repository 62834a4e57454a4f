import type { MediaInformation } from 'yagi:cast'
import { Label, useTheme, View, type Element } from 'yagi:ui'
import { Artwork } from './artwork.tsx'
import { useDescription } from './describe.ts'
import { useStrings } from './strings.ts'

export function UpNext({ media }: { media: MediaInformation }): Element {
  const { colors, radius, safe, spacing } = useTheme()
  const { title, artwork } = useDescription(media)
  const corner = { position: 'absolute', top: safe.y, right: safe.x, width: 400 } as const
  const panel = { background: colors.panel, radius: radius.lg, borderWidth: 1, borderColor: colors.line }
  return (
    <View
      {...corner}
      {...panel}
      direction="row"
      align="center"
      gap={spacing.md}
      paddingX={spacing.md}
      paddingY={spacing.md}
    >
      <Artwork src={artwork} icon="next" size={72} />
      <View shrink={1}>
        <Label variant="caption" tone="accent">
          {useStrings().upNext}
        </Label>
        <Label>{title}</Label>
      </View>
    </View>
  )
}
