import { h, type ComponentChildren, type VNode } from 'preact'
import type { LayoutProps } from '../../../protocol/scene.ts'
import { Focusable, type SelectProps } from '../focus/components.ts'
import { useTheme } from '../theme.ts'
import { Icon } from './icon.ts'
import type { IconName } from './icons.ts'
import { Label } from './label.ts'

export interface ListItemProps extends SelectProps, LayoutProps {
  title: string
  subtitle?: string | undefined
  /** At the far end: a setting's present value. */
  value?: string | undefined
  icon?: IconName | undefined
  /** After the value: a chevron, a check or a lock. */
  trailingIcon?: IconName | undefined
  /** Marks the current item while the focus is elsewhere. */
  selected?: boolean | undefined
  /** What is spoken, if not its texts. */
  label?: string | undefined
  /** Anything else at the far end. */
  trailing?: ((isFocused: boolean) => ComponentChildren) | undefined
}

const MIRRORED: Partial<Record<IconName, IconName>> = { chevronRight: 'chevronLeft', chevronLeft: 'chevronRight' }

export function ListItem(props: ListItemProps): VNode {
  const { title, subtitle, value, icon, trailingIcon, selected, label, trailing, ...focusable } = props
  const { colors, sizes, spacing, radius, dir } = useTheme()
  const endIcon = trailingIcon && dir === 'rtl' ? (MIRRORED[trailingIcon] ?? trailingIcon) : trailingIcon
  const resting = props.disabled ? (['disabled', 'disabled'] as const) : (['text', 'muted'] as const)
  const children = (isFocused: boolean): VNode => {
    const [tone, quiet] = isFocused ? (['onFocus', 'onFocusMuted'] as const) : resting
    const background = isFocused ? colors.focus : selected ? colors.raised : undefined
    return h(
      'view',
      { direction: 'row', align: 'center', grow: 1, gap: spacing.md, paddingX: 20, radius: radius.md, background },
      icon && h(Icon, { name: icon, tone: isFocused ? tone : selected ? 'accent' : quiet }),
      h(
        'view',
        { grow: 1, shrink: 1 },
        h(Label, { tone, shrink: 0 }, title),
        subtitle ? h(Label, { variant: 'caption', tone: quiet, shrink: 0 }, subtitle) : null,
      ),
      value ? h(Label, { tone: quiet, maxWidth: '45%', shrink: 0 }, value) : null,
      trailing?.(isFocused),
      endIcon && h(Icon, { name: endIcon, tone: quiet }),
    )
  }
  const spoken = label ?? [title, subtitle, value].filter(Boolean).join(', ')
  return h(Focusable, { height: subtitle ? sizes.tallItem : sizes.item, ...focusable, label: spoken, children })
}
