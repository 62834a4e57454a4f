import { Label, ProgressBar, useTheme, View, type Element } from 'yagi:ui'

interface GaugeProps {
  name: string
  /** From 0 to 1. */
  value: number
  /** In place of the percentage. */
  reading?: string
}

export function Gauge({ name, value, reading = `${Math.round(value * 100)} %` }: GaugeProps): Element {
  const { spacing } = useTheme()
  return (
    <View gap={spacing.sm}>
      <View direction="row" gap={spacing.md}>
        <Label grow={1} tone="muted">
          {name}
        </Label>
        <Label shrink={0}>{reading}</Label>
      </View>
      <ProgressBar value={value} />
    </View>
  )
}
