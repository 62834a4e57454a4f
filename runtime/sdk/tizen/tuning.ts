// One of Tizen's tunes: its callbacks, in their order.

import type { ChannelView } from '../../protocol/channels.ts'
import type { SessionView } from '../../protocol/viewing.ts'
import { core, coreEvents, runCallback } from '../connection.ts'
import { checkOptionalFunction, mismatch, type WindowType } from './arguments.ts'
import { WebAPIException, askCore, checkPrivilege, respond, type ErrorCallback } from './errors.ts'
import { channelInfoOf, programInfoOf, type ChannelInfo, type ProgramInfo } from './info.ts'

export const MAIN_SESSION = 0

export interface TuneCallback {
  onsuccess?(channel: ChannelInfo, type: WindowType): unknown
  onnosignal?(): unknown
  onprograminforeceived?(program: ProgramInfo, type: WindowType): unknown
}

export function mainSession(): SessionView | undefined {
  return askCore('sessions.list', {}).find(({ id }) => id === MAIN_SESSION)
}

/** Whether there is a signal, once the tuner knows. A scrambled channel has one. */
function awaitSignal(channel: ChannelView, first: SessionView): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const take = (view: SessionView): void => {
      const isOnChannel = view.channel?.id === channel.id
      if (view.id !== MAIN_SESSION || (isOnChannel && view.unavailable === 'tuning')) return
      stopListening()
      if (!isOnChannel) reject(new WebAPIException('UnknownError', 'Another tune took its place'))
      else if (view.unavailable === 'no-tuner') reject(new WebAPIException('UnknownError', 'No tuner is free'))
      else resolve(view.unavailable !== 'weak-signal')
    }
    const stopListening = coreEvents.on('session', take)
    take(first)
  })
}

/** Tells of the present programme once, now or when it is first known, unless the channel is left before. */
function awaitProgram(channel: ChannelView, tell: (program: ProgramInfo) => unknown): void {
  let isOver = false
  const end = (): void => {
    isOver = true
    for (const stopListening of subscriptions) stopListening()
  }
  const take = ({ now }: { now: Parameters<typeof programInfoOf>[0] | null }): void => {
    if (!now || isOver) return
    end()
    runCallback(() => tell(programInfoOf(now)))
  }
  const subscriptions = [
    coreEvents.on('nowNext', (event) => event.channel.id === channel.id && take(event)),
    coreEvents.on('session', (view) => view.id === MAIN_SESSION && view.channel?.id !== channel.id && end()),
  ]
  core.call('programs.nowNext', { channel: channel.id }).then(take, end)
}

/** Each tune chooses its channel once the one before has been asked for, so two steps go two channels. */
let asking: Promise<unknown> = Promise.resolve()

export function startTune(
  choose: () => Promise<ChannelView | undefined>,
  callback: TuneCallback,
  fail: ErrorCallback | undefined,
): void {
  if (typeof callback !== 'object' || callback === null) throw mismatch('The tune callback', 'an object')
  for (const name of ['onsuccess', 'onnosignal', 'onprograminforeceived'] as const)
    checkOptionalFunction(name, Reflect.get(callback, name))
  checkOptionalFunction('The error callback', fail)
  checkPrivilege()

  const ask = async (): Promise<[ChannelView, SessionView]> => {
    const channel = await choose()
    if (!channel) throw new WebAPIException('NotFoundError', 'There is no such channel')
    return [channel, askCore('sessions.tune', { channel: channel.id, session: MAIN_SESSION })]
  }
  const tune = async (): Promise<ChannelView | undefined> => {
    const asked = asking.then(ask, ask)
    asking = asked
    const [channel, view] = await asked
    // Session events from before the tune are still on their way; this answer comes behind them.
    const sessions = await core.call('sessions.list', {})
    return (await awaitSignal(channel, sessions.find(({ id }) => id === MAIN_SESSION) ?? view)) ? channel : undefined
  }
  const report = (channel: ChannelView | undefined): unknown => {
    if (!channel) return callback.onnosignal?.()
    awaitProgram(channel, (program) => callback.onprograminforeceived?.(program, 'MAIN'))
    return callback.onsuccess?.(channelInfoOf(channel), 'MAIN')
  }
  respond(tune, report, fail)
}
