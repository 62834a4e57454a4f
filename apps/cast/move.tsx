import type { CastReceiver } from 'yagi:cast'
import { getMediaRouter, RouteChooser, type MediaRoute } from 'yagi:media'
import type { Element } from 'yagi:ui'
import { useStrings } from './strings.ts'

const APP_ID = 'CC1AD845'

/** Hands what is playing to another receiver, and leaves once that has it. */
export function Move({ receiver, onClose }: { receiver: CastReceiver; onClose: () => void }): Element {
  const strings = useStrings()
  async function moveTo(route: MediaRoute | null): Promise<void> {
    if (!route) return
    const router = getMediaRouter()
    try {
      const stored = await receiver.media.request({ type: 'STORE_SESSION' })
      if (stored?.type !== 'SESSION_STATE') return
      await router.player.resumeSession({ appId: APP_ID, sessionState: stored.sessionState })
    } finally {
      await router.unselect()
    }
    close()
  }
  return <RouteChooser title={strings.move} categories={['remote-playback']} onSelect={moveTo} onClose={onClose} />
}
