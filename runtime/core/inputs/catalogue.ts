// What an input writes: its channels and their programmes.

import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import type { Channel } from '../../protocol/channels.ts'
import type { Listing } from '../../protocol/guide.ts'
import { INPUT_LIMITS, inputChannelId } from '../../protocol/inputs.ts'
import type { InputChannel, InputProgramme, SupplyApi } from '../../protocol/inputs.ts'
import type { GuideEvent } from '../../protocol/tables.ts'
import type { Basis } from '../basis.ts'
import { viewOf } from '../channels/channel-list.ts'
import { groupBy } from '../channels/identity.ts'
import { NO_PARAMS } from '../clients/api.ts'
import type { Client } from '../clients/clients.ts'
import { whole } from '../clients/schemas.ts'
import type { Guide } from '../guide/guide.ts'
import type { Screen } from '../viewing/screen.ts'
import type { Inputs } from './inputs.ts'
import { ratingsOf } from './ratings.ts'
import * as schemas from './schemas.ts'
import type { Syncs } from './syncs.ts'

/** As its app wrote it, but for the number that it was given. */
export function asWritten({ name, number, kind, input }: Channel): InputChannel {
  const { key = '', url, headers, logo, group, rating, data } = input ?? {}
  return { key, name, number, kind: kind === 'radio' ? kind : 'tv', url, headers, logo, group, rating, data }
}

function eventOf({ title, startMs, endMs, description, genres, rating, poster, seriesId }: InputProgramme): GuideEvent {
  return {
    // The minute that it starts in, which is its own for 45 days.
    eventId: Math.floor(startMs / 60_000) % 0x10000,
    startMs,
    durationMs: endMs - startMs,
    title,
    summary: description,
    genres,
    ratings: rating === undefined ? undefined : ratingsOf(rating),
    poster,
    seriesId,
  }
}

export function serveCatalogue(basis: Basis, screen: Screen, guide: Guide, inputs: Inputs, syncs: Syncs): void {
  const { port, channels, clients, api } = basis
  const { supplied } = channels
  const { registry, apps } = inputs
  const permission = 'inputs'

  function callerOf(id: number): Client {
    const client = clients.get(id)
    if (!client) throw new NamedError('SecurityError', 'The app has ended')
    return client
  }

  function appOf(client: number): string {
    const { id } = callerOf(client)
    registry.require(id)
    return id
  }

  function listingOf(app: string, key: string, programmes: InputProgramme[]): Listing {
    const channel = supplied.find(inputChannelId(app, key))
    if (!channel) throw new NamedError('NotFoundError', `The input has no channel with the key ${key}`)
    const { originalNetworkId, transportStreamId, serviceId } = channel
    return { service: { originalNetworkId, transportStreamId, serviceId }, events: programmes.map(eventOf) }
  }

  async function announceNowNext(app: string): Promise<void> {
    for (const { channel } of screen.sessions)
      if (channel?.input?.app === app)
        clients.broadcast('tv', 'nowNext', { channel: viewOf(channel), ...(await guide.nowNext(channel)) })
  }

  api.serve<SupplyApi>({
    'inputs.declare': {
      permission,
      schema: schemas.declaration,
      run(declaration, id) {
        const client = callerOf(id)
        registry.declare(client, declaration)
        apps.declare(client)
        syncs.watch()
        return registry.viewOf(client.id)
      },
    },
    'inputs.finishSetUp': {
      permission,
      schema: NO_PARAMS,
      run: (_, client) => registry.change(appOf(client), { isSetUp: true }),
    },
    'inputs.putChannels': {
      permission,
      schema: v.object({ channels: schemas.channels }),
      run({ channels: batch }, client) {
        const app = appOf(client)
        const ids = batch.map(({ key }) => inputChannelId(app, key))
        if (supplied.size + ids.filter((id) => !supplied.has(id)).length > INPUT_LIMITS.channels)
          throw new NamedError('QuotaExceededError', `Inputs may supply ${INPUT_LIMITS.channels} channels in all`)
        for (const { logo } of batch) registry.checkImage(app, logo)
        supplied.put(app, batch)
        // The list's own string, so that a sync keeps no second copy of each.
        for (const id of ids) syncs.noteWritten(app, supplied.find(id)?.id ?? id)
      },
    },
    'inputs.removeChannels': {
      permission,
      schema: v.object({ keys: schemas.keys }),
      run({ keys }, client) {
        const app = appOf(client)
        supplied.remove(keys.map((key) => inputChannelId(app, key)))
      },
    },
    'inputs.getChannels': {
      permission,
      schema: v.object({ from: whole(0, INPUT_LIMITS.channels), count: whole(0, INPUT_LIMITS.channelsInBatch) }),
      run: ({ from, count }, client) =>
        supplied
          .of(appOf(client))
          .slice(from, from + count)
          .map(asWritten),
    },
    'inputs.putProgrammes': {
      permission,
      schema: v.object({ programmes: schemas.programmes }),
      async run({ programmes }, client) {
        const app = appOf(client)
        for (const { poster } of programmes) registry.checkImage(app, poster)
        const listings = [...groupBy(programmes, ({ channel }) => channel)].map((group) => listingOf(app, ...group))
        await port.call('store.saveListings', { listings, nowMs: guide.clock.nowMs })
        await announceNowNext(app)
      },
    },
    'inputs.beginSync': { permission, schema: NO_PARAMS, run: (_, client) => syncs.begin(appOf(client)) },
    'inputs.pruneChannels': { permission, schema: NO_PARAMS, run: (_, client) => syncs.prune(appOf(client)) },
    'inputs.endSync': {
      permission,
      schema: v.object({ failure: schemas.failure }),
      async run({ failure }, client) {
        const app = appOf(client)
        syncs.end(app, failure)
        channels.flush()
        await announceNowNext(app)
      },
    },
  })
}
