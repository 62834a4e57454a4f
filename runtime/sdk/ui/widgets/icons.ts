// Each icon is drawn when it is first shown, so that the set costs a launch nothing.

import { arc, block, dot, frame, line, outline, polar, ring, solid } from './pen.ts'

const star = (): number[] =>
  Array.from({ length: 10 }, (_, at) => polar(12, 12.8, at % 2 ? 4.6 : 9.6, at * 36 - 90)).flat()
const speaker = (): string => solid(3.5, 10, 7, 10, 11, 6, 11, 18, 7, 14, 3.5, 14)
const teeth = (): string =>
  Array.from({ length: 8 }, (_, tooth) =>
    solid(
      ...[-7, 7].flatMap((side) => polar(12, 12, 9.2, tooth * 45 + side)),
      ...polar(12, 12, 6.8, tooth * 45 + 9),
      ...polar(12, 12, 6.8, tooth * 45 - 9),
    ),
  ).join('')

const DRAWINGS = {
  play: () => solid(8, 5.5, 18.5, 12, 8, 18.5),
  pause: () => block(6, 4.5, 4.2, 15) + block(13.8, 4.5, 4.2, 15),
  stop: () => block(5.5, 5.5, 13, 13, 2.5),
  rewind: () => solid(10.5, 7, 10.5, 17, 3, 12) + solid(20, 7, 20, 17, 12.5, 12),
  forward: () => solid(4, 7, 11.5, 12, 4, 17) + solid(13.5, 7, 21, 12, 13.5, 17),
  previous: () => line(6, 6, 6, 18) + solid(18, 6.5, 18, 17.5, 10, 12),
  next: () => line(18, 6, 18, 18) + solid(6, 6.5, 14, 12, 6, 17.5),
  replay: () => arc(12, 12, 8, -150, 160) + line(4.5, 3.8, 4.5, 8.6, 9.3, 8.6),
  refresh: () => arc(12, 12, 8, 20, 330) + line(19.5, 3.8, 19.5, 8.6, 14.7, 8.6),
  record: () => dot(12, 12, 7),
  series: () => dot(9, 12, 6) + arc(12.5, 12, 6, -55, 55) + arc(16, 12, 6, -55, 55),
  star: () => solid(...star()),
  starOutline: () => outline(...star()),
  search: () => ring(10.5, 10.5, 6.3) + line(15.4, 15.4, 20.3, 20.3),
  check: () => line(4.5, 12.8, 9.5, 17.8, 19.5, 6.8),
  close: () => line(6, 6, 18, 18) + line(18, 6, 6, 18),
  plus: () => line(12, 5, 12, 19) + line(5, 12, 19, 12),
  minus: () => line(5, 12, 19, 12),
  more: () => dot(5, 12, 2) + dot(12, 12, 2) + dot(19, 12, 2),
  chevronLeft: () => line(15, 5.5, 8.5, 12, 15, 18.5),
  chevronRight: () => line(9, 5.5, 15.5, 12, 9, 18.5),
  chevronUp: () => line(5.5, 15, 12, 8.5, 18.5, 15),
  chevronDown: () => line(5.5, 9, 12, 15.5, 18.5, 9),
  lock: () =>
    frame(4.5, 10, 15, 11.5) +
    arc(12, 7.5, 4, 180, 360) +
    line(8, 7.5, 8, 11) +
    line(16, 7.5, 16, 11) +
    dot(12, 15.7, 1.6),
  settings: () => ring(12, 12, 6.4) + ring(12, 12, 4.7) + teeth(),
  tv: () => frame(2, 4, 20, 14) + line(8, 20.7, 16, 20.7),
  pip: () => frame(2, 4, 20, 16) + block(11.5, 11.5, 6.8, 4.8, 1),
  home: () => outline(4, 10.5, 12, 3.5, 20, 10.5, 20, 20, 14.7, 20, 14.7, 14, 9.3, 14, 9.3, 20, 4, 20),
  guide: () =>
    block(3, 4.5, 6, 4) +
    block(10.5, 4.5, 10.5, 4) +
    block(3, 10, 11.5, 4) +
    block(16, 10, 5, 4) +
    block(3, 15.5, 8, 4) +
    block(12.5, 15.5, 8.5, 4),
  list: () => [6, 12, 18].map((y) => dot(4.5, y) + line(9, y, 20, y)).join(''),
  apps: () => [3.5, 13].flatMap((x) => [3.5, 13].map((y) => block(x, y, 7.5, 7.5, 2))).join(''),
  input: () =>
    line(7, 7, 7, 4.5, 21, 4.5, 21, 19.5, 7, 19.5, 7, 17) + line(2.5, 12, 15, 12) + line(12, 8.7, 15.3, 12, 12, 15.3),
  trash: () =>
    line(4, 6.5, 20, 6.5) +
    line(9, 6.5, 9.5, 3.3, 14.5, 3.3, 15, 6.5) +
    line(6, 6.5, 7, 20.5, 17, 20.5, 18, 6.5) +
    line(10.2, 11, 10.2, 16) +
    line(13.8, 11, 13.8, 16),
  edit: () => outline(4, 20, 5, 15.5, 16.5, 4, 20, 7.5, 8.5, 19),
  info: () => ring(12, 12, 9) + dot(12, 7.8) + line(12, 11.5, 12, 16.5),
  warning: () => outline(12, 3.5, 21.7, 20.2, 2.3, 20.2) + line(12, 10, 12, 13.5) + dot(12, 16.8, 1.25),
  signal: () => [0, 1, 2, 3].map((bar) => block(3 + bar * 4.9, 16 - bar * 4, 3.3, 4 + bar * 4, 1.2)).join(''),
  antenna: () =>
    dot(12, 10, 2) +
    line(12, 10, 12, 21) +
    [5, 9].map((r) => arc(12, 10, r, -40, 40) + arc(12, 10, r, 140, 220)).join(''),
  wifi: () => dot(12, 18.5, 1.9) + [5, 9.3, 13.6].map((radius) => arc(12, 18.8, radius, 226, 314)).join(''),
  cast: () =>
    line(3, 7.5, 3, 5, 21, 5, 21, 19, 14.5, 19) + dot(3.6, 18.4) + arc(3, 19, 4.5, 270, 360) + arc(3, 19, 8, 270, 360),
  disk: () => frame(2.5, 12, 19, 8.5) + line(3.8, 14, 6.8, 5, 17.2, 5, 20.2, 14) + dot(16.8, 16.2, 1.2),
  download: () => line(12, 4, 12, 15) + line(7.5, 10.8, 12, 15.3, 16.5, 10.8) + line(4.5, 20, 19.5, 20),
  language: () =>
    ring(12, 12, 9) + line(3.5, 12, 20.5, 12) + arc(3.9, 12, 12.1, -47, 47) + arc(20.1, 12, 12.1, 133, 227),
  subtitles: () =>
    frame(2, 4, 20, 16) +
    line(7, 11.5, 8.5, 11.5) +
    line(12, 11.5, 17, 11.5) +
    line(7, 15.2, 12, 15.2) +
    line(15.5, 15.2, 17, 15.2),
  audio: () => speaker() + arc(12, 12, 4.3, -40, 40) + arc(12, 12, 8.5, -48, 48),
  mute: () => speaker() + line(16, 9.5, 21, 14.5) + line(21, 9.5, 16, 14.5),
  clock: () => ring(12, 12, 9) + line(12, 7, 12, 12.3, 15.5, 14.3),
  calendar: () => frame(3, 4.5, 18, 17) + line(4.5, 10, 19.5, 10) + line(8, 3, 8, 6) + line(16, 3, 16, 6),
  backspace: () =>
    outline(2.5, 12, 8, 5.5, 21, 5.5, 21, 18.5, 8, 18.5) + line(11.5, 9.7, 16, 14.3) + line(16, 9.7, 11.5, 14.3),
  shift: () => outline(12, 4, 20, 12.5, 15.5, 12.5, 15.5, 19.5, 8.5, 19.5, 8.5, 12.5, 4, 12.5),
  space: () => line(4, 11, 4, 16, 20, 16, 20, 11),
  accessibility: () =>
    dot(12, 4.3, 2.2) +
    line(4.5, 8.3, 12, 9.5, 19.5, 8.3) +
    solid(11, 9.5, 13, 9.5, 13, 14, 11, 14) +
    line(11, 14, 9, 21) +
    line(13, 14, 15, 21),
  image: () => frame(2.5, 3.5, 19, 17) + dot(8.5, 9.3, 1.7) + line(5, 18.5, 14.5, 11.5, 20, 16),
  card: () => frame(2, 5, 20, 14) + block(6, 9.5, 5, 4.5, 1),
  power: () => arc(12, 12.8, 8, -52, 232) + line(12, 3, 12, 11.5),
  radioOff: () => ring(12, 12, 8.5),
  radioOn: () => ring(12, 12, 8.5) + dot(12, 12, 4.6),
  checkboxOff: () => frame(3, 3, 18, 18),
  checkboxOn: () => frame(3, 3, 18, 18) + line(7.8, 12.3, 10.8, 15.3, 16.3, 9),
}

export type IconName = keyof typeof DRAWINGS
export const ICON_NAMES = Object.keys(DRAWINGS) as readonly IconName[]

const drawn = new Map<IconName, string>()

export function iconPath(name: IconName): string {
  if (!Object.hasOwn(DRAWINGS, name)) throw new RangeError(`There is no icon named ${name}`)
  const path = drawn.get(name) ?? DRAWINGS[name]()
  drawn.set(name, path)
  return path
}
