import type { CastReceiver } from 'yagi:cast'
import { useBack, useKey, useLayoutEffect, useRef, type Element } from 'yagi:ui'
import { useCastStatus } from './casting.ts'
import { Failure, Idle } from './idle.tsx'
import { NowPlaying } from './now-playing.tsx'
import { Photo } from './photo.tsx'

const LIVE_TV_KEYS = ['ChannelUp', 'ChannelDown', 'MediaLast', 'TV']

export function CastApp({ receiver }: { receiver: CastReceiver }): Element {
  const status = useCastStatus(receiver)
  const cause = useRef('')
  useLayoutEffect(() => {
    receiver.media.onerror = ({ error }) => (cause.current = error.message)
    receiver.player.onstatechange = ({ status }) => status.interruption === 'replaced' && close()
  }, [])
  useBack(() => close())
  useKey((key) => {
    if (!LIVE_TV_KEYS.includes(key)) return false
    close()
    return true
  })

  if (status && status.playerState !== 'IDLE') {
    const { photoUrl } = receiver.media
    return photoUrl ? (
      <Photo receiver={receiver} status={status} url={photoUrl} />
    ) : (
      <NowPlaying receiver={receiver} status={status} />
    )
  }
  return (
    <Idle key={status?.mediaSessionId} receiver={receiver}>
      {status?.idleReason === 'ERROR' ? <Failure media={status.media} cause={cause.current} /> : null}
    </Idle>
  )
}
