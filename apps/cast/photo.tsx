import type { MediaRequest } from 'yagi:cast'
import { FocusGroup, Image, Label, useEffect, useKey, useState, useTheme, View, type Element } from 'yagi:ui'
import { ask, WHOLE_SCREEN, type Playing } from './casting.ts'
import { useDescription } from './describe.ts'

const CAPTION_MS = 5000

const KEYS: Partial<Record<string, MediaRequest>> = {
  ArrowLeft: { type: 'QUEUE_PREV' },
  ArrowRight: { type: 'QUEUE_NEXT' },
  MediaTrackPrevious: { type: 'QUEUE_PREV' },
  MediaTrackNext: { type: 'QUEUE_NEXT' },
  MediaStop: { type: 'STOP' },
}

export function Photo({ receiver, status, url }: Playing & { url: string }): Element {
  const { colors, safe, transitionMs } = useTheme()
  const { title, subtitle } = useDescription(status.media)
  const [hasCaption, setHasCaption] = useState(true)
  useEffect(() => {
    setHasCaption(true)
    const timer = setTimeout(() => setHasCaption(false), CAPTION_MS)
    return () => clearTimeout(timer)
  }, [url])
  useKey((key, { isRepeat }) => {
    const request = KEYS[key]
    if (isRepeat) return request !== undefined
    if (key === 'Info' || key === 'Enter') setHasCaption(!hasCaption)
    if (request && (request.type !== 'QUEUE_NEXT' || receiver.media.nextItem)) ask(receiver, request)
    return request !== undefined
  })
  const foot = { position: 'absolute', left: 0, right: 0, bottom: 0, paddingTop: 80, paddingBottom: safe.y } as const
  const shade = { angle: 180, colors: ['#00000000', colors.scrim] }
  return (
    <FocusGroup {...WHOLE_SCREEN} background="#000000" label={title}>
      <Image {...WHOLE_SCREEN} src={url} fit="contain" placeholder="#000000" />
      <View {...foot} paddingX={safe.x} gradient={shade} opacity={hasCaption ? 1 : 0} transitionMs={transitionMs}>
        <Label variant="heading">{title}</Label>
        {subtitle ? <Label tone="muted">{subtitle}</Label> : null}
      </View>
    </FocusGroup>
  )
}
