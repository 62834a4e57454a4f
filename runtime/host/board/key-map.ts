// The `keys` part of a board profile: what each key of the hardware means, as a UI Events name.

import * as v from 'valibot'
import { KEY_CODES, MAX_KEY_CODE } from './key-codes.ts'

export type KeyMap = ReadonlyMap<number, string | null>

const DIGITS = Array.from({ length: 10 }, (_, digit) => [digit, `${digit} KP${digit} NUMERIC_${digit}`] as const)

/** For each meaning, the keys of rc-core's remotes and then a keyboard's, as on the simulator's page. */
const USUAL_KEYS: Record<string, string> = {
  ...Object.fromEntries(DIGITS),
  '.': 'DOT KPDOT',
  ArrowUp: 'UP',
  ArrowDown: 'DOWN',
  ArrowLeft: 'LEFT',
  ArrowRight: 'RIGHT',
  Enter: 'OK SELECT ENTER KPENTER',
  GoBack: 'BACK EXIT ESC BACKSPACE',
  GoHome: 'HOMEPAGE HOME ROOT_MENU H',
  ContextMenu: 'MENU CONTEXT_MENU OPTION COMPOSE',
  Info: 'INFO I',
  Guide: 'EPG PROGRAM E',
  TV: 'TV V',
  PinPToggle: 'W',
  DVR: 'PVR D',
  Power: 'POWER POWER2 SLEEP O',
  ChannelUp: 'CHANNELUP PAGEUP',
  ChannelDown: 'CHANNELDOWN PAGEDOWN',
  MediaLast: 'LAST L',
  AudioVolumeUp: 'VOLUMEUP EQUAL KPPLUS',
  AudioVolumeDown: 'VOLUMEDOWN MINUS KPMINUS',
  AudioVolumeMute: 'MUTE M',
  MediaAudioTrack: 'AUDIO LANGUAGE A',
  Subtitle: 'SUBTITLE S',
  Teletext: 'TEXT T',
  MediaPlay: 'PLAY PLAYCD',
  MediaPause: 'PAUSE PAUSECD',
  MediaPlayPause: 'PLAYPAUSE P',
  MediaStop: 'STOP STOPCD X',
  MediaRecord: 'RECORD C',
  MediaRewind: 'REWIND LEFTBRACE',
  MediaFastForward: 'FASTFORWARD FORWARD RIGHTBRACE',
  MediaTrackPrevious: 'PREVIOUS PREVIOUSSONG',
  MediaTrackNext: 'NEXT NEXTSONG',
  ColorF0Red: 'RED R F1',
  ColorF1Green: 'GREEN G F2',
  ColorF2Yellow: 'YELLOW Y F3',
  ColorF3Blue: 'BLUE B F4',
}

function codeOf(written: string): number | undefined {
  const name = written.trim().toUpperCase()
  if (!/^(\d+|0X[\dA-F]+)$/.test(name)) return KEY_CODES.get(name)
  return Number(name) >= 1 && Number(name) <= MAX_KEY_CODE ? Number(name) : undefined
}

const DEFAULT_KEY_MAP = new Map(
  Object.entries(USUAL_KEYS).flatMap(([meaning, names]) =>
    names.split(' ').map((name) => [KEY_CODES.get(`KEY_${name}`), meaning] as const),
  ),
)

/** A character stays as it is; a usual name is put in its proper case. */
function spell(written: string): string {
  const name = (written.trim() || written).normalize()
  return Object.keys(USUAL_KEYS).find((usual) => usual.toLowerCase() === name.toLowerCase()) ?? name
}

const NOT_A_MEANING = 'must be a UI Events key name such as ChannelUp, one character, or null'
const meaning = v.pipe(
  v.string(NOT_A_MEANING),
  v.transform(spell),
  v.regex(/^(.|[A-Z][A-Za-z\d]{1,31})$/u, NOT_A_MEANING),
)
const key = v.pipe(
  v.string(),
  v.check(
    (name) => codeOf(name) !== undefined,
    `is not a key; give a name such as KEY_RED, or a code from 1 to ${MAX_KEY_CODE}, as evtest shows them`,
  ),
)

export const keysSchema = v.pipe(
  v.custom((written) => !Array.isArray(written), 'must be an object'),
  v.record(key, v.nullable(meaning), 'must be an object'),
  v.check(
    (keys) => new Set(Object.keys(keys).map(codeOf)).size === Object.keys(keys).length,
    'must not name a key twice',
  ),
  v.transform((keys): KeyMap => new Map(Object.entries(keys).map(([name, means]) => [Number(codeOf(name)), means]))),
)

/** What the profile's `keys` make of a code, or else what it usually means. */
export function meaningOf(code: number, keys?: KeyMap): string | undefined {
  return keys?.has(code) ? (keys.get(code) ?? undefined) : DEFAULT_KEY_MAP.get(code)
}
