import type { ApiMethods } from '../../protocol/api.ts'

type Rule = (params: { session?: number }) => boolean

const always: Rule = () => true
const onTheScreen: Rule = ({ session }) => !session

/** The calls that would take the picture, or a tuner that the picture may need. */
const NEEDS_FOREGROUND: { [Name in keyof ApiMethods]?: Rule } = {
  'apps.launch': always,
  'playback.pause': onTheScreen,
  'playback.play': always,
  'playback.resume': onTheScreen,
  'playback.seek': onTheScreen,
  'playback.setSpeed': onTheScreen,
  'routes.select': always,
  'routes.transfer': always,
  'scan.all': always,
  'scan.start': always,
  'scan.tunings': always,
  'secondDisplay.present': always,
  'signal.measure': always,
  'sessions.open': always,
  'sessions.selectTrack': onTheScreen,
  'sessions.stop': onTheScreen,
  'sessions.tune': always,
  'sessions.tuneTo': always,
}

/** Takes a method that exists, and its checked parameters. */
export function needsForeground(method: string, params: unknown): boolean {
  return NEEDS_FOREGROUND[method as keyof ApiMethods]?.(params as { session?: number }) ?? false
}
