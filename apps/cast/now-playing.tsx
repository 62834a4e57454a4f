import { Label, Spinner, useState, useTheme, Video, View, type Element } from 'yagi:ui'
import { Artwork } from './artwork.tsx'
import { WHOLE_SCREEN, type Playing } from './casting.ts'
import { Controls } from './controls.tsx'
import { useDescription, type Description } from './describe.ts'
import { Move } from './move.tsx'
import { UpNext } from './up-next.tsx'

/** Over a picture, the next item is shown only this near the end, unless the sender has asked for longer. */
const UP_NEXT_SECONDS = 10

function Sleeve({ title, subtitle, artwork }: Description): Element {
  const { colors, safe, spacing } = useTheme()
  return (
    <View {...WHOLE_SCREEN} gradient={{ angle: 180, colors: [colors.surface, colors.background] }}>
      <View direction="row" align="center" gap={spacing.xl} paddingX={safe.x} paddingTop={130}>
        <Artwork src={artwork} icon="audio" size={340} />
        <View shrink={1} gap={spacing.sm}>
          <Label variant="display" lines={2}>
            {title}
          </Label>
          <Label variant="heading" weight="regular" tone="muted" lines={2}>
            {subtitle}
          </Label>
        </View>
      </View>
    </View>
  )
}

/** A film or a song, with its controls. */
export function NowPlaying(playing: Playing): Element {
  const { receiver, status } = playing
  const { player } = receiver
  const { media, currentTime, preloadedItemId, breakStatus } = status
  const description = useDescription(media)
  const [isMoving, setMoving] = useState(false)
  const isMusic = player.state === 'loading' ? /^audio\//i.test(media.contentType ?? '') : player.status.isAudioOnly
  const isNearEnd = preloadedItemId !== undefined || (media.duration ?? Infinity) - currentTime <= UP_NEXT_SECONDS
  const next = !breakStatus && (isMusic || isNearEnd) && receiver.media.nextItem
  return (
    <View {...WHOLE_SCREEN}>
      {isMusic ? <Sleeve {...description} /> : <Video {...WHOLE_SCREEN} stream={player} />}
      {status.playerState === 'BUFFERING' && !isMusic && (
        <View {...WHOLE_SCREEN} align="center" justify="center">
          <Spinner size={64} />
        </View>
      )}
      <Controls
        key={status.currentItemId}
        {...playing}
        description={description}
        isMusic={isMusic}
        onMove={() => setMoving(true)}
      />
      {next && <UpNext media={next.media} />}
      {isMoving && <Move receiver={receiver} onClose={() => setMoving(false)} />}
    </View>
  )
}
