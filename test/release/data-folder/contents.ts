// What a kept data folder holds, read through a TV. The writer saves this, and the test compares with it.

import { readFileSync } from 'node:fs'
import type { Tv } from '../../../runtime/bench/index.ts'
import { projectPath } from '../../../runtime/host/paths.ts'
import { scratchFile } from '../../fixtures/scratch.ts'

/** A folder for each version, with `contents.json` and `data.tar.gz`, in which no formatter can touch the files. */
export const KEPT = projectPath('test/release/data-folder/kept')
export const NOON_MS = Date.UTC(2026, 2, 1, 12)
export const HOUR_MS = 3_600_000
export const PIN = '2580'
export const APP_ID = 'org.example.notes'

/** It has no clock of its own, so it stays in the day of the folder, whose guide and booking never grow old. */
export function boardWith(multiplex: { frequencyHz: number; path: string }): string {
  const desktop = JSON.parse(readFileSync(projectPath('board/profiles/desktop.json'), 'utf8'))
  const air = [{ deliverySystem: 'dvb-t', ...multiplex }]
  return scratchFile('board.json', JSON.stringify({ ...desktop, trustsWallClock: false, air }))
}

export async function readContents(tv: Tv) {
  const channels = await tv.call('channels.list', {})
  const span = { fromMs: NOON_MS, toMs: NOON_MS + 24 * HOUR_MS }
  // The simulator sets this one at each start.
  const { isSetUp, ...preferences } = await tv.call('preferences.get', {})
  return {
    channels,
    guide: await tv.call('programs.grid', { ...span, channels: channels.map(({ id }) => id) }),
    found: (await tv.call('programs.search', { ...span, text: 'lighthouse' })).map(({ event }) => event.title),
    preferences,
    padding: await tv.call('recordings.setPadding', {}),
    parental: await tv.call('parental.get', {}),
    favourites: await tv.call('favourites.list', {}),
    recordings: await tv.call('recordings.list', {}),
    apps: (await tv.call('apps.list', {})).filter(({ id }) => id === APP_ID).map(({ id, name }) => ({ id, name })),
    watchNext: (await tv.call('home.get', {})).watchNext,
  }
}
