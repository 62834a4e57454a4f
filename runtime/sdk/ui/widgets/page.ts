import { h, type ComponentChildren, type VNode } from 'preact'
import { FocusGroup, type FocusGroupProps } from '../focus/components.ts'
import { useTheme } from '../theme.ts'
import { Icon } from './icon.ts'
import type { IconName } from './icons.ts'
import { Label, type Tone } from './label.ts'

export interface PageProps extends Omit<FocusGroupProps, 'children'> {
  title?: string | undefined
  /** At the far end of the title's line: a clock, say. */
  aside?: ComponentChildren
  children?: ComponentChildren
}

/** A whole screen: the ground, the safe margins and a title. The layout props arrange what is below the title. */
export function Page({ title, aside, background, label, children, ...group }: PageProps): VNode {
  const { colors, safe, spacing, dir } = useTheme()
  const fill = { position: 'absolute', top: 0, right: 0, bottom: 0, left: 0 }
  const heading = { direction: 'row', align: 'center', gap: spacing.lg, height: 64 }
  return h(
    'view',
    { ...fill, dir, background: background ?? colors.background, paddingX: safe.x, paddingY: safe.y, gap: spacing.lg },
    title !== undefined && h('view', heading, h(Label, { variant: 'title', grow: 1 }, title), aside),
    h(FocusGroup, { grow: 1, shrink: 1, label: label ?? title ?? '', ...group }, children),
  )
}

export interface EmptyStateProps extends Omit<FocusGroupProps, 'children'> {
  title: string
  description?: string | undefined
  icon?: IconName | undefined
  /** The icon's colour: `warning` for an error. */
  tone?: Tone | undefined
  /** Buttons that lead on. */
  children?: ComponentChildren
}

/** Says why there is nothing to show, in the middle of the room that it has. */
export function EmptyState(props: EmptyStateProps): VNode {
  const { title, description, icon = 'info', tone = 'muted', children, ...group } = props
  const { colors, spacing } = useTheme()
  const centred = { align: 'center', justify: 'center' } as const
  const text = { textAlign: 'center', maxWidth: 640, shrink: 0 } as const
  const disc = { ...centred, width: 104, height: 104, radius: 52, background: colors.surface, marginBottom: spacing.md }
  const label = description ? `${title}. ${description}` : title
  return h(
    FocusGroup,
    { ...centred, grow: 1, gap: spacing.sm, label, ...group },
    h('view', disc, h(Icon, { name: icon, size: 48, tone })),
    h(Label, { ...text, variant: 'heading', lines: 2 }, title),
    description ? h(Label, { ...text, tone: 'muted', lines: 3 }, description) : null,
    children ? h(FocusGroup, { direction: 'row', gap: spacing.md, marginTop: spacing.lg }, children) : null,
  )
}
