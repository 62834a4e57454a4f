import { View, type Element, type LayoutProps } from 'yagi:ui'

export const COLORS = {
  backdrop: '#0b1018',
  panel: '#0e1521f4',
  track: '#ffffff2e',
  text: '#f4f6fa',
  muted: '#a5b0c2',
  accent: '#ffb43c',
  warning: '#ff8a7a',
  recording: '#ff4545',
}

/** Five percent of each side, which a panel may crop. */
export const SAFE = { x: 64, y: 36 }

export const BOTTOM_PANEL = {
  position: 'absolute',
  left: SAFE.x,
  right: SAFE.x,
  bottom: SAFE.y,
  paddingX: 32,
  paddingY: 22,
  gap: 10,
  radius: 16,
  background: COLORS.panel,
} as const

export function Meter({ share, ...layout }: LayoutProps & { share: number }): Element {
  return (
    <View height={6} radius={3} background={COLORS.track} {...layout}>
      <View
        width={`${Math.round(Math.min(1, Math.max(0, share)) * 100)}%`}
        height={6}
        radius={3}
        background={COLORS.accent}
      />
    </View>
  )
}
