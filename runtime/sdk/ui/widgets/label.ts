import { h, type ComponentChildren, type VNode } from 'preact'
import type { TextProps } from '../../../protocol/scene.ts'
import { useTheme, type Theme } from '../theme.ts'

/** The name of one of the theme's colours. */
export type Tone = keyof Theme['colors']

export interface LabelProps extends TextProps {
  variant?: keyof Theme['type'] | undefined
  tone?: Tone | undefined
  children?: ComponentChildren
}

/** Text in the theme's sizes and colours. In a row it gives way, and ends in an ellipsis. */
export function Label({ variant = 'body', tone = 'text', ...text }: LabelProps): VNode {
  const { type, colors } = useTheme()
  const weight = variant === 'body' || variant === 'caption' ? undefined : 'bold'
  return h('text', { size: type[variant], color: colors[tone], weight, shrink: 1, ...text })
}
