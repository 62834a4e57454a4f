import { h, type ComponentChildren, type VNode } from 'preact'
import type { LayoutProps } from '../../../protocol/scene.ts'
import { Focusable, type SelectProps } from '../focus/components.ts'
import { Image } from '../primitives.ts'
import { useTheme, type Theme } from '../theme.ts'
import { Icon } from './icon.ts'
import type { IconName } from './icons.ts'
import { Label, type Tone } from './label.ts'
import { ProgressBar } from './progress.ts'

export interface CardProps extends SelectProps, LayoutProps {
  title: string
  subtitle?: string | undefined
  /** As an `Image`'s `src`. Without one, or if it is broken, the card shows its icon on a colour of its own. */
  image?: string | null | undefined
  icon?: IconName | undefined
  /** A word in the picture's corner: "Live", "New". */
  badge?: string | undefined
  badgeTone?: Tone | undefined
  /** How much has been watched, from 0 to 1. */
  progress?: number | undefined
  width?: number
  /** The picture's width over its height: 16 / 9 by default. */
  aspect?: number | undefined
  /** What is spoken, if not its texts. */
  label?: string | undefined
  /** Drawn in the picture, in place of the icon. */
  children?: ComponentChildren
}

const USUAL_WIDTH = 272
const WIDE = 16 / 9
const RING = { width: 5, outset: 7 }
/** How far the focused picture grows on each side. With the ring, it fits in a list's bleed. */
const GROWTH = 6
const TEXT_GAP = 16
const LINE_HEIGHT = 1.3
const GROUNDS = [
  ['#31509c', '#172448'],
  ['#1c7078', '#11303f'],
  ['#63409b', '#271c49'],
  ['#99405f', '#3b1a35'],
  ['#9c5a2c', '#3f2121'],
  ['#2f7352', '#14322f'],
] as const

const inset = (by: number): object => ({ position: 'absolute', top: by, right: by, bottom: by, left: by })

/** The same title always gets the same colour. */
function groundOf(title: string): readonly string[] {
  let hash = 0
  for (let at = 0; at < Math.min(title.length, 40); at++) hash = (hash * 31 + title.charCodeAt(at)) % 65_521
  return GROUNDS[hash % GROUNDS.length] ?? GROUNDS[0]
}

/** A card's height with both its lines of text, for a list's `itemSize`. */
export function cardHeight({ type }: Theme, width = USUAL_WIDTH, aspect = WIDE): number {
  return Math.round(width / aspect) + TEXT_GAP + Math.ceil((type.body + type.caption) * LINE_HEIGHT)
}

export function Card(props: CardProps): VNode {
  const { title, subtitle, image, icon = 'tv', badge, badgeTone = 'accent', progress, label, ...rest } = props
  const { width = USUAL_WIDTH, aspect = WIDE, children: art, ...focusable } = rest
  const { colors, radius, type, highContrast, transitionMs, dir } = useTheme()
  const height = Math.round(width / aspect)
  const ground = highContrast
    ? { background: colors.raised }
    : { gradient: { angle: 150, colors: [...groundOf(title)] } }
  const corner = { position: 'absolute', top: 10, [dir === 'rtl' ? 'right' : 'left']: 10, maxWidth: width - 20 }

  // Made once for both states, so that a move of the focus renders only the ring.
  const picture = h(
    'view',
    { ...inset(0), ...ground, radius: radius.md, clip: true, align: 'center', justify: 'center' },
    art ?? h(Icon, { name: icon, size: Math.round(Math.min(width, height) / 3), color: '#ffffffb8' }),
    image ? h(Image, { ...inset(0), src: image, fit: 'cover', placeholder: '#00000000' }) : null,
    badge
      ? h(
          'view',
          { ...corner, paddingX: 9, paddingY: 2, radius: radius.sm, background: colors[badgeTone] },
          h(Label, { size: type.caption - 2, weight: 'bold', tone: 'onAccent' }, badge),
        )
      : null,
    progress !== undefined &&
      h(ProgressBar, { value: progress, track: '#ffffff4d', position: 'absolute', left: 12, right: 12, bottom: 12 }),
  )
  const texts = h(
    'view',
    { marginTop: TEXT_GAP },
    h(Label, { shrink: 0 }, title),
    subtitle ? h(Label, { variant: 'caption', tone: 'muted', shrink: 0 }, subtitle) : null,
  )
  const ring = { ...inset(-RING.outset), radius: radius.md + RING.outset, borderWidth: RING.width }
  const children = (isFocused: boolean): VNode[] => [
    h(
      'view',
      { height, scale: isFocused ? 1 + (2 * GROWTH) / Math.max(width, height) : 1, transitionMs },
      picture,
      isFocused && h('view', { ...ring, borderColor: colors.focus }),
    ),
    texts,
  ]
  const spoken = label ?? [title, subtitle, badge].filter(Boolean).join(', ')
  return h(Focusable, { width, ...focusable, label: spoken, children })
}
