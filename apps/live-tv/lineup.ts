// The channels of all sources. Inputs may supply tens of thousands, so the TV keeps the list and is asked.

import { dialChannel, getChannelsAround, stepChannel } from 'yagi:channels'
import type { TVChannel } from 'yagi:system'

/** How many a menu holds at once. */
export const WINDOW = 120

/** Asking fails while the TV's core restarts, and a key that is lost then is no reason to end. */
function orElse<Answer>(ask: () => Answer, fallback: Answer): Answer {
  try {
    return ask()
  } catch (error) {
    console.warn(error)
    return fallback
  }
}

export const lineup = {
  around: (centre: TVChannel | null): TVChannel[] => orElse(() => getChannelsAround(centre, WINDOW), []),
  step: (from: TVChannel | null, direction: 1 | -1): TVChannel | undefined =>
    orElse(() => stepChannel(from, direction), null) ?? undefined,
  dial: (digits: string): ReturnType<typeof dialChannel> =>
    orElse(() => dialChannel(digits), { channel: null, canContinue: false }),
}
