// Broadcasts have no posters, so each title gets one of its own: a palette and a motif, chosen by its name.

import { Icon, Image, Label, Path, View, useTheme, type Element, type IconName } from 'yagi:ui'

export interface Art {
  /** The same seed always gives the same picture. */
  seed: string
  /** Its place in a fixed order, which picks in place of the seed, so that neighbours differ. */
  place?: number
  /** Set large, like a wordmark. */
  words?: string
  icon?: IconName
  logo?: string
}

/** From the light corner to the dark one, where the words stand. */
const PALETTES = [
  ['#38c8e0', '#2061c9', '#151a55'],
  ['#ff9350', '#c22e5a', '#3d1248'],
  ['#a3dd66', '#15917a', '#0a3340'],
  ['#e878d0', '#7436c8', '#1e1655'],
  ['#ffcb52', '#d2601f', '#4a171e'],
  ['#7d9bff', '#4a3fc4', '#171340'],
  ['#4fe0bd', '#127fa0', '#0e2450'],
  ['#ff7d8e', '#a82478', '#2d1145'],
]

const disc = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0z`

/** Each gives its nth layer, in the top 24 by 13.5 of a path's box. The layers are translucent, and add up. */
const MOTIFS: ((layer: number) => string)[] = [
  (n) => disc(20, 2.5, 3 + 3.2 * n),
  (n) => `M0 ${13 - n}C7 ${15 - 3 * n} 12 ${3 - n} 24 ${10 - 2.8 * n}V14H0z`,
  (n) => `M${6 + 3.6 * n} 14L${15 + 2.4 * n} 0H24V14z`,
  (n) => (n ? `M${5 * n - 2} 14L${7 + 4.4 * n} ${8.5 - 2 * n}L${16 + 4 * n} 14z` : disc(13, 3.5, 1.8)),
  (n) => disc(13 + 3 * n, n % 2 ? 9.5 : 3.5, 3.4 + 0.7 * n),
  (n) => `M24 0L${2 + 5 * n} 14H${5 + 5.6 * n}zM24 0L0 ${1 + 3.4 * n}v${0.4 * n}z`,
]
const LAYERS = [0, 1, 2, 3]
const FILL = { position: 'absolute', top: 0, right: 0, bottom: 0, left: 0 } as const
const LOGO = { position: 'absolute', top: 8, right: 10, width: 72, height: 40 } as const

/** FNV-1a, whose high bits are the well-mixed ones. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5
  for (const character of text.slice(0, 64)) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193)
  return Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> 12
}

export function Artwork({ seed, place, words, icon, logo, width }: Art & { width: number }): Element {
  const { colors, spacing, type, highContrast } = useTheme()
  const hash = hashOf(seed)
  const motif = MOTIFS[(place ?? hash >> 3) % MOTIFS.length]
  const gradient = { angle: 225, colors: PALETTES[(place ?? hash) % PALETTES.length] ?? [] }
  const square = { position: 'absolute', top: 0, left: 0, width, height: width } as const
  return (
    <View {...FILL} {...(highContrast ? { background: colors.raised } : { gradient })}>
      {!highContrast && LAYERS.map((layer) => <Path {...square} d={motif?.(layer)} color="#ffffff1a" />)}
      {logo && <Image src={logo} fit="contain" placeholder="#00000000" {...LOGO} />}
      {words ? (
        <View {...FILL} direction="row" align="end" gap={spacing.sm} paddingX={12} paddingBottom={26}>
          <Label variant="heading" size={Math.min(type.heading, 28)} lineHeight={30} lines={2} grow={1}>
            {words}
          </Label>
          {icon && <Icon name={icon} size={30} shrink={0} />}
        </View>
      ) : (
        <View {...FILL} align="center" justify="center">
          <Icon name={icon ?? 'tv'} size={60} />
        </View>
      )}
    </View>
  )
}
