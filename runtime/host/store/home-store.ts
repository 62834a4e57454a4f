import type { Database } from 'better-sqlite3'
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { NamedError, type Handlers } from '../../protocol/calls.ts'
import type { HomeServices, Shelf } from '../../protocol/home.ts'
import { declaredHosts, hostOf, type Policy } from '../network/hosts.ts'
import { parseUrl } from '../network/urls.ts'
import { homeMarkOf } from '../web/storage.ts'

export const HOME_TABLE = `CREATE TABLE home (app TEXT PRIMARY KEY, shelf TEXT NOT NULL) STRICT;`

function checkImage(image: string, policy: Policy): void {
  const url = parseUrl(image)
  if (!url) throw new NamedError('TypeError', `image: ${JSON.stringify(image.slice(0, 80))} is not a URL`)
  const port = Number(url.port) || (url.protocol === 'https:' ? 443 : 80)
  if (url.protocol !== 'data:' && !policy.allowsHost(hostOf(url), port))
    throw new NamedError('SecurityError', `The image is on ${url.host}, which is not among the app's hosts`)
}

/**
 * What each app has on the home screen. The `yagi` command cannot open the database of a running TV, so a shelf
 * holds only while its mark, a file that is deleted with the app's storage, is there.
 */
export class HomeStore {
  constructor(
    private readonly database: Database,
    private readonly dataDir: string,
  ) {}

  readonly services: Handlers<HomeServices> = {
    'home.load': () => {
      this.#sweep()
      const rows = this.database.prepare<[], { app: string; shelf: string }>('SELECT * FROM home').all()
      return rows.map(({ app, shelf }) => ({ app, shelf: JSON.parse(shelf) as Shelf }))
    },
    'home.save': ({ app, shelf }) =>
      void this.database.prepare('INSERT OR REPLACE INTO home VALUES (?, ?)').run(app, JSON.stringify(shelf)),
    'home.admit': ({ app, hosts, images }) => {
      const policy = declaredHosts(hosts)
      for (const image of images) checkImage(image, policy)
      const mark = homeMarkOf(this.dataDir, app)
      if (existsSync(mark)) return { isNew: false }
      this.#delete(app)
      mkdirSync(dirname(mark), { recursive: true })
      writeFileSync(mark, '')
      return { isNew: true }
    },
    'home.sweep': () => this.#sweep(),
  }

  #sweep(): string[] {
    const apps = this.database.prepare<[], string>('SELECT app FROM home').pluck().all()
    const removed = apps.filter((app) => !existsSync(homeMarkOf(this.dataDir, app)))
    for (const app of removed) this.#delete(app)
    return removed
  }

  #delete(app: string): void {
    this.database.prepare('DELETE FROM home WHERE app = ?').run(app)
  }
}
