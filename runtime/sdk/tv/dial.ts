// The line-up as the remote control meets it. Each call costs the same however long that is.

import { callNow, core } from '../connection.ts'
import type { TVChannel } from './channel.ts'
import { channelOf } from './registry.ts'

/** Where a channel key leads: round at the ends, and past data services and hidden channels. */
export function stepChannel(from: TVChannel | null, direction: 1 | -1): TVChannel | null {
  const view = callNow('channels.step', { from: from?.id, direction })
  return view && channelOf(view)
}

/** "10" also finds "10.1", and "7" or "007" finds either. `canContinue` if more digits could make another number. */
export function dialChannel(digits: string): { channel: TVChannel | null; canContinue: boolean } {
  const { channel, canContinue } = callNow('channels.dial', { digits })
  return { channel: channel && channelOf(channel), canContinue }
}

/** Those that the keys step through, in order. Where there are more than `count`, those on either side of `centre`. */
export function getChannelsAround(centre: TVChannel | null, count: number): TVChannel[] {
  return callNow('channels.around', { channel: centre?.id, count }).map(channelOf)
}

/** Hidden ones count. */
export async function hasChannels(): Promise<boolean> {
  return (await core.call('channels.list', { count: 1 })).length > 0
}

/** Passes on one of the keys that the input on the screen has asked for. Needs the `system` permission. */
export async function sendKeyToInput(key: string, isRepeat: boolean): Promise<void> {
  await core.call('sessions.sendKey', { session: 0, key, isRepeat })
}
