import { h, type VNode } from 'preact'
import type { LayoutProps } from '../../../protocol/scene.ts'
import { Path } from '../primitives.ts'
import { useTheme } from '../theme.ts'
import type { Tone } from './label.ts'

const OPEN_RING = 'M22 12A10 10 0 1 1 12 2'

export interface ProgressBarProps extends LayoutProps {
  /** From 0 to 1. */
  value: number
  tone?: Tone | undefined
  /** The colour of the empty part. */
  track?: string | undefined
}

export function ProgressBar({ value, tone = 'accent', track, ...layout }: ProgressBarProps): VNode {
  const { colors } = useTheme()
  const percent = Math.round(Math.min(1, Math.max(0, value || 0)) * 1000) / 10
  return h(
    'view',
    { height: 6, radius: 3, background: track ?? colors.line, direction: 'row', ...layout },
    h('view', { width: `${percent}%`, radius: 3, background: colors[tone] }),
  )
}

/** The host turns it, so it costs the app nothing. */
export function Spinner({ size = 48, ...layout }: LayoutProps & { size?: number }): VNode {
  return h(Path, {
    d: OPEN_RING,
    strokeWidth: 2.2,
    color: useTheme().colors.accent,
    spinMs: 1000,
    width: size,
    height: size,
    ...layout,
  })
}
