import type { Signal } from 'yagi:channels'
import { defineStrings, Label, View, type Element } from 'yagi:ui'
import { Gauge } from '../gauge.tsx'

const useStrings = defineStrings({
  en: {
    strength: 'Strength',
    quality: 'Quality',
    measuring: 'Measuring…',
    locked: 'Signal found',
    lost: 'No signal',
    busy: 'No tuner is free',
  },
  de: {
    strength: 'Stärke',
    quality: 'Qualität',
    measuring: 'Messung läuft …',
    locked: 'Signal gefunden',
    lost: 'Kein Signal',
    busy: 'Kein Tuner ist frei',
  },
})

export function SignalGauges({ signal, error }: { signal?: Signal; error?: unknown }): Element {
  const strings = useStrings()
  const verdict = signal?.state === 'locked' ? strings.locked : strings.lost
  const unknown = error ? strings.busy : strings.measuring
  return (
    <View gap={12}>
      <Gauge name={strings.strength} value={(signal?.strength ?? 0) / 100} />
      <Gauge name={strings.quality} value={(signal?.quality ?? 0) / 100} />
      <Label>{signal ? verdict : unknown}</Label>
    </View>
  )
}
