import type { BroadcastSource } from './broadcast-source.ts'
import type { CaptureSource } from './capture.ts'
import type { InputSource } from './input-source.ts'

/** The tuners are one pool, and each input is another. */
export function joinSources(broadcast: BroadcastSource, inputs: InputSource): CaptureSource {
  const isBroadcast = (channelId: string): boolean => inputs.appOf(channelId) === undefined
  return {
    canRecord: (channelId) => isBroadcast(channelId) || inputs.canRecord(channelId),
    competes: (channelId, otherId) => inputs.appOf(channelId) === inputs.appOf(otherId),
    fits: (channelIds) => broadcast.fits(channelIds.filter(isBroadcast)) && inputs.fits(channelIds),
    open(recording, fromMs, listener) {
      const app = inputs.appOf(recording.channel.id)
      return app === undefined ? broadcast.open(recording, fromMs, listener) : inputs.open(app, recording, listener)
    },
  }
}
