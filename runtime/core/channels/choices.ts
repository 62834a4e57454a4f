// The viewer's choices about channels. They are settings, so no scan touches them.

import * as v from 'valibot'
import type { ChoicesApi, LineUpChoices } from '../../protocol/channels.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import type { Screen } from '../viewing/screen.ts'
import { Favourites } from './favourites.ts'
import { regionsOf } from './line-up.ts'
import type { Scanner } from './scanner.ts'

const channel = v.string()
const channelIds = v.pipe(v.array(channel), v.maxLength(20_000))
const name = v.pipe(v.string(), v.trim(), v.nonEmpty(), v.maxLength(256))
const number = v.pipe(v.string(), v.trim(), v.regex(/^[1-9]\d{0,4}(\.[1-9]\d{0,2})?$/, 'must be such as 7 or 10.1'))

export function startChoices({ settings, channels, clients, api }: Basis, scanner: Scanner, screen: Screen): void {
  const favourites = new Favourites(channels, settings)
  const choices = (): LineUpChoices => settings.get('lineUp') ?? {}
  const choose = (changes: LineUpChoices): void => {
    settings.set('lineUp', { ...choices(), ...changes })
    channels.arrange(choices())
  }
  const pin = (pins: [id: string, number: string][]): void => {
    const taken = new Set(pins.map(([, pinned]) => pinned))
    const others = Object.entries(choices().numbers ?? {}).filter(([, pinned]) => !taken.has(pinned))
    choose({ numbers: Object.fromEntries([...others, ...pins]) })
  }

  if (settings.get('lineUp')) channels.arrange(choices())
  let announced = JSON.stringify(favourites.view())
  const announce = (): void => {
    const current = JSON.stringify(favourites.view())
    if (current !== announced) clients.broadcast('tv', 'favourites', null)
    announced = current
  }
  const relink = (): void => {
    favourites.relink()
    announce()
  }
  // In mid-scan a channel may only seem to have gone.
  channels.on('changed', () => {
    if (!scanner.isBusy) relink()
  })
  scanner.on('scan', ({ state }) => {
    if (state === 'completed' || state === 'stopped') relink()
  })

  api.serve<ChoicesApi>({
    'channels.setHidden': {
      permission: 'scan',
      schema: v.object({ channel, isHidden: v.boolean() }),
      run: (params) => choose({ hidden: { ...choices().hidden, [channels.get(params.channel).id]: params.isHidden } }),
    },
    'channels.setNumber': {
      permission: 'scan',
      schema: v.object({ channel, number }),
      run: (params) => {
        const moved = channels.get(params.channel)
        const displaced = channels.all.find((other) => other.number === params.number)
        const pins: [string, string][] = displaced ? [[displaced.id, moved.number]] : []
        pin([...pins, [moved.id, params.number]])
      },
    },
    'channels.reorder': {
      permission: 'scan',
      schema: v.object({ channels: channelIds }),
      run: (params) => {
        const ids = new Set(params.channels.map((id) => channels.get(id).id))
        const places = channels.all.filter(({ id }) => ids.has(id))
        pin([...ids].map((id, index) => [id, places[index]?.number ?? '']))
      },
    },
    'channels.resetNumbers': { permission: 'scan', schema: NO_PARAMS, run: () => choose({ numbers: {} }) },
    'regions.list': {
      permission: 'tv',
      schema: NO_PARAMS,
      run: () => ({ regions: regionsOf(channels.broadcast), chosen: choices().region ?? null }),
    },
    'regions.choose': {
      permission: 'scan',
      schema: v.object({ region: v.nullable(name) }),
      run: ({ region }) => {
        const before = screen.session.channel
        choose({ region: region ?? undefined })
        const after = screen.session.channel
        if (!after || after.receptions[0] === before?.receptions[0]) return
        screen.session.stop()
        screen.watch(after)
      },
    },
    'favourites.list': { permission: 'tv', schema: NO_PARAMS, run: () => favourites.view() },
    'favourites.save': {
      permission: 'tv',
      schema: v.object({ name, channels: channelIds }),
      run: (params) => {
        favourites.save(params.name, params.channels)
        announce()
      },
    },
    'favourites.remove': {
      permission: 'scan',
      schema: v.object({ name }),
      run: (params) => {
        favourites.remove(params.name)
        announce()
      },
    },
  })
}
