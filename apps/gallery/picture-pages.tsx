import {
  Button,
  Card,
  FocusGroup,
  Image,
  Label,
  Path,
  useEffect,
  useState,
  useTheme,
  Video,
  View,
  type Element,
} from 'yagi:ui'
import type { Size } from 'yagi:ui/screens'
import { film } from './films.ts'
import oversized from './pictures/oversized.png'
import { useStrings } from './strings.ts'

const FITS = ['cover', 'contain', 'fill'] as const
const BROKEN = 'data:image/png;base64,bm90IGEgcGljdHVyZQ=='
const ANTENNA = 'M3 12h18M6 5v14M12 7v10M18 9v6'

export function Images(): Element {
  const strings = useStrings()
  const { colors, radius, spacing } = useTheme()
  return (
    <View gap={spacing.xl}>
      <View direction="row" gap={spacing.lg}>
        {FITS.map((fit) => (
          <View key={fit} gap={spacing.sm}>
            <View background={colors.surface} radius={radius.md}>
              <Image src={film(0).image} fit={fit} width={256} height={256} radius={radius.md} />
            </View>
            <Label tone="muted">{fit}</Label>
          </View>
        ))}
      </View>
      <FocusGroup direction="row" gap={spacing.lg}>
        <Card width={256} title={film(1).title} image={film(1).image} />
        <Card width={256} title={strings.broken} icon="image" image={BROKEN} />
        <Card width={256} title={strings.oversized} subtitle="9000 × 9000" icon="image" image={oversized} />
      </FocusGroup>
    </View>
  )
}

type Stream = Parameters<typeof Video>[0]['stream']

async function liveStream(): Promise<Stream> {
  const sessions = await Promise.all((await navigator.tv.getSources()).map((source) => source.getSessions()))
  return sessions.flat()[0]?.stream ?? null
}

export function Motion({ width }: Size): Element {
  const { colors, radius, spacing, dir } = useTheme()
  const [stream, setStream] = useState<Stream>(null)
  const [isMoved, setIsMoved] = useState(false)
  useEffect(() => void liveStream().then(setStream, () => setStream(null)), [])
  const distance = (width - 120) * (dir === 'rtl' ? -1 : 1)
  const effects = isMoved ? { translateX: distance, scale: 1.3, opacity: 0.6 } : { translateX: 0, scale: 1, opacity: 1 }
  return (
    <View gap={spacing.xl} align="start">
      <View background={colors.surface}>
        <Video stream={stream} width={640} height={360} />
      </View>
      <View
        {...effects}
        transitionMs={600}
        width={96}
        height={96}
        radius={radius.lg}
        align="center"
        justify="center"
        gradient={{ angle: 135, colors: [colors.accent, colors.warning] }}
      >
        <Path d={ANTENNA} strokeWidth={2} color={colors.onAccent} width={56} height={56} />
      </View>
      <Button label={useStrings().move} icon="play" onSelect={() => setIsMoved(!isMoved)} />
    </View>
  )
}
