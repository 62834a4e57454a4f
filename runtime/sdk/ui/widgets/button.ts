import { h, type VNode } from 'preact'
import type { LayoutProps } from '../../../protocol/scene.ts'
import { Focusable, type SelectProps } from '../focus/components.ts'
import { useTheme } from '../theme.ts'
import { Icon } from './icon.ts'
import type { IconName } from './icons.ts'
import { Label } from './label.ts'

export interface ButtonProps extends SelectProps, LayoutProps {
  label: string
  icon?: IconName | undefined
  /** A round button, whose label is only spoken. */
  iconOnly?: boolean | undefined
  /** Marks what is switched on, or the current tab. */
  selected?: boolean | undefined
}

export function Button({ icon, iconOnly, selected, ...focusable }: ButtonProps): VNode {
  const { colors, sizes, spacing, highContrast } = useTheme()
  const restingTone = focusable.disabled ? 'disabled' : selected ? 'accent' : 'text'
  const children = (isFocused: boolean): VNode => {
    const tone = isFocused ? 'onFocus' : restingTone
    return h(
      'view',
      {
        ...{ direction: 'row', align: 'center', justify: 'center', gap: 10, grow: 1 },
        minWidth: sizes.button,
        paddingX: iconOnly ? 0 : spacing.lg,
        radius: sizes.button / 2,
        background: isFocused ? colors.focus : colors.raised,
        ...(highContrast && { borderWidth: 2, borderColor: isFocused ? colors.focus : colors.line }),
      },
      icon && h(Icon, { name: icon, tone }),
      !iconOnly && h(Label, { tone, weight: 'bold' }, focusable.label),
    )
  }
  return h(Focusable, { height: sizes.button, ...focusable, children })
}
