// The remote control. The page's buttons, its keyboard legend and the keys that the server accepts all come from here.

export interface RemoteKey {
  /** A UI Events key name. */
  key: string
  /** What a screen reader and the tooltip call it. */
  label: string
  /** The text on the button, or an SVG path to stroke in a box of 24 by 24. */
  face: string | { path: string }
  /** The keyboard keys that press it, beside its own name. */
  shortcuts?: string[]
}

export interface KeyGroup {
  label: string
  /** Its class in remote.css. */
  layout: 'colours' | 'grid' | 'pad' | 'power' | 'rockers'
  keys: RemoteKey[]
}

const digit = (key: string): RemoteKey => ({ key, label: key, face: key })

export const REMOTE: KeyGroup[] = [
  {
    label: 'Power',
    layout: 'power',
    keys: [{ key: 'Power', label: 'Power', face: { path: 'M12 3v8M7 6.5a7.5 7.5 0 1010 0' }, shortcuts: ['o'] }],
  },
  {
    label: 'Numbers',
    layout: 'grid',
    keys: [
      ...[...'123456789'].map(digit),
      { key: '.', label: 'Point', face: '•' },
      digit('0'),
      { key: 'MediaLast', label: 'Last channel', face: 'LAST', shortcuts: ['l'] },
    ],
  },
  {
    label: 'Navigation',
    layout: 'pad',
    keys: [
      { key: 'ArrowUp', label: 'Up', face: { path: 'M6 15l6-6 6 6' } },
      { key: 'ArrowLeft', label: 'Left', face: { path: 'M15 6l-6 6 6 6' } },
      { key: 'Enter', label: 'OK', face: 'OK', shortcuts: ['Enter'] },
      { key: 'ArrowRight', label: 'Right', face: { path: 'M9 6l6 6-6 6' } },
      { key: 'ArrowDown', label: 'Down', face: { path: 'M6 9l6 6 6-6' } },
    ],
  },
  {
    label: 'Functions',
    layout: 'grid',
    keys: [
      {
        key: 'GoBack',
        label: 'Back',
        face: { path: 'M9 5L5 9l4 4M5 9h9a5 5 0 010 10h-4' },
        shortcuts: ['Escape', 'Backspace'],
      },
      { key: 'GoHome', label: 'Home', face: { path: 'M4 11l8-7 8 7M6 10v9h12v-9' }, shortcuts: ['h', 'Home'] },
      {
        key: 'AudioVolumeMute',
        label: 'Mute',
        face: { path: 'M3 9.5v5h3.5L11 18V6L6.5 9.5zM16 9.5l5 5m0-5l-5 5' },
        shortcuts: ['m'],
      },
      { key: 'Guide', label: 'Guide', face: 'GUIDE', shortcuts: ['e'] },
      { key: 'TV', label: 'Channel list', face: 'TV', shortcuts: ['v'] },
      { key: 'PinPToggle', label: 'Picture in picture', face: 'PIP', shortcuts: ['w'] },
      { key: 'Info', label: 'Info', face: 'INFO', shortcuts: ['i'] },
      { key: 'Subtitle', label: 'Subtitles', face: 'SUB', shortcuts: ['s'] },
      { key: 'MediaAudioTrack', label: 'Audio track', face: 'AUDIO', shortcuts: ['a'] },
    ],
  },
  {
    label: 'Playback',
    layout: 'grid',
    keys: [
      { key: 'MediaRewind', label: 'Rewind', face: { path: 'M11 7l-7 5 7 5zM20 7l-7 5 7 5z' }, shortcuts: ['['] },
      {
        key: 'MediaPlayPause',
        label: 'Play or pause',
        face: { path: 'M4 7l8 5-8 5zM16 7v10M20 7v10' },
        shortcuts: ['p'],
      },
      {
        key: 'MediaFastForward',
        label: 'Fast forward',
        face: { path: 'M4 7l7 5-7 5zM13 7l7 5-7 5z' },
        shortcuts: [']'],
      },
      { key: 'MediaRecord', label: 'Record', face: { path: 'M12 7a5 5 0 100 10 5 5 0 000-10z' }, shortcuts: ['c'] },
      { key: 'MediaStop', label: 'Stop', face: { path: 'M7 7h10v10H7z' }, shortcuts: ['x'] },
      { key: 'DVR', label: 'Recordings', face: 'LIST', shortcuts: ['d'] },
    ],
  },
  {
    label: 'Colours',
    layout: 'colours',
    keys: [
      { key: 'ColorF0Red', label: 'Red', face: '', shortcuts: ['r'] },
      { key: 'ColorF1Green', label: 'Green', face: '', shortcuts: ['g'] },
      { key: 'ColorF2Yellow', label: 'Yellow', face: '', shortcuts: ['y'] },
      { key: 'ColorF3Blue', label: 'Blue', face: '', shortcuts: ['b'] },
    ],
  },
  {
    label: 'Volume and channel',
    layout: 'rockers',
    keys: [
      { key: 'AudioVolumeUp', label: 'Volume up', face: 'VOL +', shortcuts: ['+', '='] },
      { key: 'AudioVolumeDown', label: 'Volume down', face: 'VOL −', shortcuts: ['-'] },
      { key: 'ChannelUp', label: 'Channel up', face: 'CH +', shortcuts: ['PageUp'] },
      { key: 'ChannelDown', label: 'Channel down', face: 'CH −', shortcuts: ['PageDown'] },
    ],
  },
]

export const REMOTE_KEYS = REMOTE.flatMap((group) => group.keys)
