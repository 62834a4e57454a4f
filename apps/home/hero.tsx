import { Icon, Label, View, useFormat, useTheme, type Element } from 'yagi:ui'
import { useStrings } from './strings.ts'
import type { Tile } from './tiles.ts'

const TEXT_WIDTH = 700
const PICTURE_LEFT = 512

/** Live TV shows through at the top right, and fades into the ground beneath the text and the rows. */
export function Veil({ height }: { height: number }): Element {
  const { colors, highContrast } = useTheme()
  const ground = (alpha: string): string => colors.background + (highContrast ? 'ff' : alpha)
  const band = { position: 'absolute', left: PICTURE_LEFT, right: 0 } as const
  const solid = { position: 'absolute', left: 0, background: colors.background } as const
  return (
    <>
      <View {...band} top={0} height={height} gradient={{ angle: 90, colors: ['ff', 'c0', '58', '28'].map(ground) }} />
      <View
        {...band}
        top={0}
        height={height}
        gradient={{ angle: 180, colors: ['30', '00', '20', '98', 'ff'].map(ground) }}
      />
      <View {...solid} top={0} width={PICTURE_LEFT} height={height} />
      <View {...solid} top={height} right={0} bottom={0} />
    </>
  )
}

export function TopBar({ now }: { now: number }): Element {
  const { colors, spacing } = useTheme()
  const format = useFormat()
  return (
    <View direction="row" align="center" gap={spacing.sm} height={44}>
      <Icon name="home" tone="accent" />
      <Label weight="bold" grow={1}>
        {useStrings().home}
      </Label>
      <View direction="row" align="center" gap={12} height={44} paddingX={20} radius={22} background={colors.scrim}>
        <Label variant="caption" tone="muted">
          {format.date(now)}
        </Label>
        <Label weight="bold">{format.time(now)}</Label>
      </View>
    </View>
  )
}

/** Tells about the tile with the focus, or what has just gone wrong. */
export function Hero({ tile, trouble, height }: { tile?: Tile; trouble?: string; height: number }): Element {
  const { spacing, largeText } = useTheme()
  const strings = useStrings()
  const about = tile?.about?.split('\n').slice(0, 2) ?? []
  return (
    <View height={height} width={TEXT_WIDTH} paddingTop={largeText ? spacing.xs : spacing.lg} gap={spacing.xs}>
      <Label variant="display" shrink={0}>
        {tile?.title}
      </Label>
      <Label tone={trouble ? 'warning' : 'accent'} shrink={0}>
        {trouble ?? tile?.facts?.filter(Boolean).join('  ·  ')}
      </Label>
      {about.map((text) => (
        <Label tone="muted" lines={about.length > 1 || tile?.remove ? 1 : 2} shrink={0}>
          {text}
        </Label>
      ))}
      {tile?.remove && about.length < 2 && (
        <Label variant="caption" tone="muted" shrink={0} marginTop={spacing.xs}>
          {strings.howToRemove}
        </Label>
      )}
    </View>
  )
}
