import { h, type VNode } from 'preact'
import type { LayoutProps } from '../../../protocol/scene.ts'
import { Path } from '../primitives.ts'
import { useTheme } from '../theme.ts'
import { iconPath, type IconName } from './icons.ts'
import type { Tone } from './label.ts'

export interface IconProps extends LayoutProps {
  name: IconName
  size?: number | undefined
  tone?: Tone | undefined
  color?: string | undefined
}

export function Icon({ name, size, tone = 'text', color, ...layout }: IconProps): VNode {
  const { colors, type } = useTheme()
  const side = size ?? type.heading
  return h(Path, { d: iconPath(name), color: color ?? colors[tone], width: side, height: side, ...layout })
}
