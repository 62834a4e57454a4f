import { Icon, Image, useTheme, View, type Element, type IconName } from 'yagi:ui'

interface ArtworkProps {
  src: string | undefined
  /** Shown until the picture has come, and if it never does. */
  icon: IconName
  size: number
}

export function Artwork({ src, icon, size }: ArtworkProps): Element {
  const { colors, radius } = useTheme()
  const square = { width: size, height: size, radius: radius.md }
  return (
    <View {...square} background={colors.raised} align="center" justify="center" shrink={0}>
      <Icon name={icon} size={size / 3} tone="muted" />
      {src && <Image {...square} position="absolute" top={0} left={0} src={src} placeholder="#00000000" />}
    </View>
  )
}
