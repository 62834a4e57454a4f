import type { Database, Statement } from 'better-sqlite3'
import type { Handlers } from '../../protocol/calls.ts'
import type { Channel, ChannelServices } from '../../protocol/channels.ts'
import type { Triplet } from '../../protocol/tables.ts'

export const CHANNEL_TABLES = `
   CREATE TABLE channels (
     id TEXT PRIMARY KEY,
     source TEXT NOT NULL,
     number TEXT NOT NULL,
     name TEXT NOT NULL,
     details TEXT NOT NULL -- The rest of the channel, as JSON.
   ) STRICT, WITHOUT ROWID;`

interface ChannelRow extends Pick<Channel, 'id' | 'source' | 'number' | 'name'> {
  details: string
}

export class ChannelStore {
  readonly services: Handlers<ChannelServices> = {
    'store.saveChannels': ({ channels, removedIds }) => this.save(channels, removedIds),
  }
  #triplet: Statement<[string], Triplet> | undefined

  constructor(private readonly database: Database) {}

  load(): Channel[] {
    const rows = this.database.prepare<[], ChannelRow>('SELECT * FROM channels').all()
    return rows.map(({ details, ...columns }) => ({ ...(JSON.parse(details) as Channel), ...columns }))
  }

  tripletOf(id: string): Triplet | undefined {
    this.#triplet ??= this.database.prepare(
      `SELECT details ->> 'originalNetworkId' AS originalNetworkId, details ->> 'transportStreamId' AS transportStreamId,
              details ->> 'serviceId' AS serviceId FROM channels WHERE id = ?`,
    )
    return this.#triplet.get(id)
  }

  save(channels: Channel[], removedIds: string[]): void {
    const save = this.database.prepare('INSERT OR REPLACE INTO channels VALUES (?, ?, ?, ?, ?)')
    const remove = this.database.prepare('DELETE FROM channels WHERE id = ?')
    this.database.transaction(() => {
      for (const id of removedIds) remove.run(id)
      for (const { id, source, number, name, ...details } of channels)
        save.run(id, source, number, name, JSON.stringify(details))
    })()
  }
}
