// The demo's network, multiplexes and channels. All of them are invented.

import { projectPath } from '../../host/paths.ts'
import type { Theme } from './shows.ts'

export const LOOP_MS = 24_000
/** A pay channel is clear for the first so much of each loop. */
export const FREE_PREVIEW_MS = 12_000
/** From the range that TS 101 162 keeps for private, temporary use. */
export const NETWORK = { id: 0xff01, name: 'Yagi Demo' }

export interface DemoChannel {
  number: number
  serviceId: number
  name: string
  theme: Theme
  /** A file in board/demo/clips. Radio has none. */
  video?: string
  audio: string
  isPay?: boolean
  /** It carries the red-button app. */
  hasQuiz?: boolean
}

export interface DemoMultiplex {
  transportStreamId: number
  frequencyHz: number
  channels: DemoChannel[]
}

export const MULTIPLEXES: DemoMultiplex[] = [
  {
    transportStreamId: 1,
    frequencyHz: 474_000_000,
    channels: [
      { number: 1, serviceId: 101, name: 'Yagi One', theme: 'general', video: 'one.h264', audio: 'tune.aac' },
      { number: 2, serviceId: 102, name: 'Yagi Two', theme: 'factual', video: 'two.h264', audio: 'tune.mp2' },
      { number: 3, serviceId: 103, name: 'Beacon News', theme: 'news', video: 'news.h264', audio: 'tune.latm' },
      { number: 701, serviceId: 104, name: 'Yagi Radio', theme: 'music', audio: 'tune.mp2' },
    ],
  },
  {
    transportStreamId: 2,
    frequencyHz: 482_000_000,
    channels: [
      { number: 4, serviceId: 201, name: 'Relay Sport', theme: 'sport', video: 'sport.h264', audio: 'tune.ac3' },
      { number: 5, serviceId: 202, name: 'Wild Horizon', theme: 'factual', video: 'wild.hevc', audio: 'tune.eac3' },
      { number: 702, serviceId: 203, name: 'Beacon Talk', theme: 'news', audio: 'tune.aac' },
      { number: 703, serviceId: 204, name: 'Café Dipole', theme: 'music', audio: 'tune.latm' },
    ],
  },
  {
    transportStreamId: 3,
    frequencyHz: 490_000_000,
    channels: [
      { number: 6, serviceId: 301, name: 'Lantern Films', theme: 'films', video: 'cinema.h264', audio: 'tune.eac3' },
      {
        number: 7,
        serviceId: 302,
        name: 'Hopscotch',
        theme: 'children',
        video: 'kids.h264',
        audio: 'tune.aac',
        hasQuiz: true,
      },
      {
        number: 8,
        serviceId: 303,
        name: 'Yagi Gold',
        theme: 'general',
        video: 'gold.m2v',
        audio: 'tune.mp2',
        isPay: true,
      },
      { number: 704, serviceId: 304, name: 'Relay Live', theme: 'sport', audio: 'tune.ac3' },
    ],
  },
]

export const CHANNELS = MULTIPLEXES.flatMap(({ channels }) => channels)

/** Where set-up leaves a multiplex. */
export function multiplexPath({ frequencyHz }: DemoMultiplex): string {
  return projectPath('dist/demo', `${frequencyHz / 1e6}.ts`)
}
