// For the apps that list inputs, or watch their channels.

import { SET_UP_LINK } from '../../protocol/inputs.ts'
import type { InputMessage, InputRequest, InputView } from '../../protocol/inputs.ts'
import { core, coreEvents, runCallback } from '../connection.ts'
import { TVTuner } from '../tv/tuner.ts'
import { DOMException } from '../web/dom-exception.ts'

function sessionOf(tuner: TVTuner): number {
  const { session } = TVTuner.linkOf(tuner)
  if (session === undefined) throw new DOMException('Nothing is playing', 'InvalidStateError')
  return session
}

/** Those that are installed, set up or not. */
export function listInputs(): Promise<InputView[]> {
  return core.call('inputs.list', {})
}

/** Resolves when the sync is over, with `failure` if it failed. Needs the `system` permission. */
export function syncInput(app: string): Promise<InputView> {
  return core.call('inputs.sync', { app })
}

/** Opens the input's app at its set-up. */
export async function setUpInput(app: string): Promise<void> {
  await core.call('apps.launch', { id: app, link: SET_UP_LINK })
}

/** Asks the input of the tuner's channel, and resolves to its answer. */
export async function requestOfInput(
  tuner: TVTuner,
  kind: InputRequest['kind'],
  name: string,
  data?: unknown,
): Promise<unknown> {
  return (await core.call('sessions.request', { session: sessionOf(tuner), kind, name, data })).data
}

/** One of `tuner.input.audioPresentations`. */
export async function selectAudioPresentation(tuner: TVTuner, presentation: string): Promise<void> {
  await core.call('sessions.selectAudioPresentation', { session: sessionOf(tuner), presentation })
}

/** Returns the function that stops listening. */
export function onInputMessage(tuner: TVTuner, listener: (message: InputMessage) => unknown): () => void {
  return coreEvents.on('inputMessage', ({ session, ...message }) => {
    if (session === TVTuner.linkOf(tuner).session) runCallback(() => listener(message))
  })
}
