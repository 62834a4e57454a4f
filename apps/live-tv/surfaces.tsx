// What live TV lays over the picture.

import { useTheme, View, type Children, type Element, type ViewProps } from 'yagi:ui'

type Props = ViewProps & { children?: Children }

export function Surface(props: Props): Element {
  const { colors, radius } = useTheme()
  return <View radius={radius.lg} background={colors.panel} {...props} />
}

export function BottomPanel({ children }: { children: Children }): Element {
  const { safe } = useTheme()
  return (
    <Surface position="absolute" left={safe.x} right={safe.x} bottom={safe.y} paddingX={32} paddingY={20} gap={8}>
      {children}
    </Surface>
  )
}

export function Chip(props: Props): Element {
  const { radius } = useTheme()
  return <Surface paddingX={24} paddingY={12} radius={radius.md} {...props} />
}

export function Centred(props: Props): Element {
  return <View position="absolute" left={0} right={0} top={0} bottom={0} align="center" justify="center" {...props} />
}
