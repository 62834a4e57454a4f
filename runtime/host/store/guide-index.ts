import type { Database, Statement } from 'better-sqlite3'
import type { SearchQuery } from '../../protocol/guide.ts'
import type { GuideEvent } from '../../protocol/tables.ts'
import { slotOf } from '../guide/matching.ts'
import { fold } from '../guide/words.ts'
import { ROW, type Row } from './guide-rows.ts'

/** A shorter last word is taken as whole: it would begin too many others. */
const MIN_PREFIX_LENGTH = 3
/** FTS5 would merge its segments in rare long bursts, so each batch does a little of that instead. */
const CHANGES_PER_MERGED_PAGE = 3
const MINUTE_MS = 60_000

/** A row's key is its programme's last minute and then its id, so a search reads in order of time and stops early. */
export const INDEX_TABLE = `
   CREATE VIRTUAL TABLE event_words USING fts5 (words, genres, content = '', columnsize = 0, tokenize = ascii);
   INSERT INTO event_words (event_words, rank) VALUES ('automerge', 0), ('crisismerge', 64);`

interface Change {
  command: 'delete' | null
  minute: number
  id: number
  words: string
  genres: string
}

function changeOf(command: Change['command'], id: number, event: GuideEvent): Change {
  const { title, summary, description, items = [], genres = [] } = event
  const words = fold([title, summary, description, ...items.map(({ text }) => text)].join(' '))
  return { command, minute: Math.ceil(slotOf(event).endMs / MINUTE_MS), id, words, genres: fold(genres.join(' ')) }
}

/** Folding leaves nothing that FTS5 could read as syntax inside quotes. */
function matchOf(text: string, genre = ''): string {
  const phrases = text.split(/\s+/).map(fold).filter(Boolean)
  if (text.trim() && !phrases.length) return ''
  const isPrefix = (phrase: string, index: number): boolean =>
    index === phrases.length - 1 && phrase.length - phrase.lastIndexOf(' ') > MIN_PREFIX_LENGTH
  const terms = phrases.map((phrase, index) => `words : "${phrase}"${isPrefix(phrase, index) ? ' *' : ''}`)
  return [...terms, ...(genre ? [`genres : "${fold(genre)}"`] : [])].join(' AND ')
}

/** The guide's full-text index. */
export class GuideIndex {
  #changes: Change[] = []
  readonly #change: Statement<[Change]>
  readonly #merge: Statement<[bigint]>
  readonly #search: Statement<[object], Row>

  constructor(database: Database) {
    this.#change = database.prepare(
      `INSERT INTO event_words (event_words, rowid, words, genres)
       VALUES (:command, (:minute << 32) | :id, :words, :genres)`,
    )
    this.#merge = database.prepare("INSERT INTO event_words (event_words, rank) VALUES ('merge', ?)")
    this.#search = database.prepare(
      `SELECT ${ROW} FROM event_words CROSS JOIN events ON id = event_words.rowid & 0xffffffff
       WHERE event_words MATCH :match AND event_words.rowid >= (:minute << 32)
         AND end_ms > :fromMs AND start_ms < :toMs AND end_ms > start_ms
         AND +service IN (SELECT value FROM json_each(:services))
       ORDER BY event_words.rowid LIMIT :limit`,
    )
  }

  replace(id: number, before: GuideEvent | undefined, after: GuideEvent | undefined): void {
    const gone = before && changeOf('delete', id, before)
    const come = after && changeOf(null, id, after)
    if (gone?.minute === come?.minute && gone?.words === come?.words && gone?.genres === come?.genres) return
    if (gone) this.#changes.push(gone)
    if (come) this.#changes.push(come)
  }

  /** Indexes what `work` replaces, in order of key: FTS5 starts a new segment whenever a key goes down. */
  batch(work: () => void): void {
    this.#changes = []
    work()
    for (const change of this.#changes.sort((a, b) => a.minute - b.minute || a.id - b.id)) this.#change.run(change)
    if (this.#changes.length) this.#merge.run(BigInt(Math.ceil(this.#changes.length / CHANGES_PER_MERGED_PAGE)))
  }

  /** The matches that end soonest. */
  search({ text, genre, services, fromMs, toMs, limit }: SearchQuery): Row[] {
    const match = matchOf(text, genre)
    if (!match) return []
    const minute = Math.min(Math.max(0, Math.floor(fromMs / MINUTE_MS)), 2 ** 31 - 1)
    return this.#search.all({ match, minute, fromMs, toMs, limit, services: JSON.stringify(services) })
  }
}
