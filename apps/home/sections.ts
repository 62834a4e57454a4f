// The rows of the home screen, from the top.

import type { TVChannel, TVProgram } from 'yagi:system'
import * as tiles from './tiles.ts'
import type { Setting, Tile } from './tiles.ts'

export interface Section {
  key: string
  title: string
  /** The app that it comes from. */
  origin?: string
  count: number
  /** Where the focus is at first. */
  start?: number
  /** A tile is made only when it is wanted, so a row of any length costs the same. */
  tileAt(index: number): Tile | undefined
}

export const ON_NOW = 'on-now'

function section<Item>(key: string, title: string, items: Item[], tileOf: (item: Item) => Tile): Section {
  const made: (Tile | undefined)[] = []
  const tileAt = (index: number): Tile | undefined => items[index] && (made[index] ??= tileOf(items[index]))
  return { key, title, count: items.length, tileAt }
}

export function sectionsOf(setting: Setting, channels: TVChannel[], programmes: Map<string, TVProgram[]>): Section[] {
  const { home, recordings, apps, inputs, supplied, current } = setting.catalogue
  const { strings } = setting
  const onNow = channels.length
    ? section(ON_NOW, strings.onNow, channels, (channel) =>
        tiles.channelTile(setting, channel, programmes.get(channel.id)),
      )
    : section(ON_NOW, strings.onNow, [setting], tiles.findChannelsTile)
  const systemIds = Object.keys(tiles.SYSTEM_APPS) as (keyof typeof tiles.SYSTEM_APPS)[]
  const [found, empty] = [
    inputs.filter((input) => input.channels.length),
    inputs.filter((input) => !input.channels.length),
  ]
  const allInputs = [...found, ...supplied.inputs, ...empty]
  return [
    section('watch-next', strings.watchNext, home.watchNext, (entry) => tiles.watchNextTile(setting, entry)),
    { ...onNow, start: current ? Math.max(0, channels.indexOf(current)) : 0 },
    section('recordings', strings.recordings, recordings, (recording) => tiles.recordingTile(setting, recording)),
    ...home.rows.map(({ app, id, title, cards }) => ({
      ...section(`${app} ${id}`, title, cards, (card) => tiles.contentTile(setting, app, card)),
      origin: tiles.appName(setting, app),
    })),
    section('apps', strings.apps, [...systemIds, ...apps], (app) =>
      typeof app === 'string' ? tiles.systemAppTile(setting, app) : tiles.installedAppTile(setting, app),
    ),
    section('inputs', strings.inputs, allInputs, (input) =>
      'source' in input ? tiles.inputTile(setting, input) : tiles.supplierTile(setting, input),
    ),
  ].filter(({ count }) => count > 0)
}
