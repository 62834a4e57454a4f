// The receiver's state, as the screens read it.

import type { CastMediaStatus, CastReceiver, MediaRequest } from 'yagi:cast'
import { useLayoutEffect, useState } from 'yagi:ui'

/** The screen follows a frame behind, so that no sender's answer waits for it. */
const REDRAW_DELAY_MS = 16

export const WHOLE_SCREEN = { position: 'absolute', top: 0, right: 0, bottom: 0, left: 0 } as const

export interface Playing {
  receiver: CastReceiver
  status: CastMediaStatus
}

/** As a sender would, so all senders see it. A key that asks for the impossible does nothing. */
export function ask(receiver: CastReceiver, request: MediaRequest): void {
  receiver.media.request(request).catch(() => {})
}

/** Renders again at each broadcast, each second of play, and as senders come and go. */
export function useCastStatus(receiver: CastReceiver): CastMediaStatus | null {
  const [, setTurn] = useState(0)
  useLayoutEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined
    let second = 0
    function redraw(): void {
      timer ??= setTimeout(() => {
        timer = undefined
        setTurn((turn) => turn + 1)
      }, REDRAW_DELAY_MS)
    }
    receiver.media.onstatus = receiver.onsenderconnected = receiver.onsenderdisconnected = redraw
    receiver.player.onchange = ({ status }) => {
      if (second !== (second = Math.floor(status.positionMs / 1000))) redraw()
    }
  }, [])
  return receiver.media.status
}
