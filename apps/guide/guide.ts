// The guide's state, apart from how it is shown. Nothing of it is kept, so the guide opens on what is being watched.

import { getFavourites, onFavouritesChanged, saveFavourites, type FavouriteList } from 'yagi:channels'
import { getGrid, getLineup, onClockChanged, type Lineup, type TVChannel, type TVProgram } from 'yagi:guide'
import { getMainTuner, type TVTuner } from 'yagi:system'
import { Bookings } from './bookings.ts'
import { cellAt, type Cell } from './cells.ts'
import { moveCursor, ROWS, type Cursor, type Move } from './cursor.ts'
import { lineupOf } from './lineup.ts'
import { Listings } from './listings.ts'

/** How often the now line moves, and the rows in view are read again. */
const TICK_MS = 15_000
/** Rows that are fetched above and below the view. */
const MARGIN_ROWS = 2
const TYPING_MS = 1500
const MAX_DIGITS = 4

export class Guide {
  status: 'loading' | 'ready' | Error = 'loading'
  /** Counts the changes after which every row is drawn again: of the clock, the zone and the channels. */
  edition = 0
  nowMs = Date.now()
  tuner: TVTuner | null = null
  /** The rows: all channels, or those of `list`. */
  lineup = lineupOf([])
  /** The one that the cursor is on. */
  channel: TVChannel | undefined
  lists: FavouriteList[] = []
  list: FavouriteList | undefined
  favourites = new Set<string>()
  bookings = new Bookings()
  cursor: Cursor = { row: 0, top: 0, timeMs: 0, startMs: 0 }
  /** The channel number being typed. */
  digits = ''
  readonly listings = new Listings<TVChannel, TVProgram>(getGrid, () => this.#tell())
  readonly #listeners = new Set<() => void>()
  #all: Lineup = this.lineup
  #typing: number | undefined
  #rereading: number | undefined

  constructor() {
    const readChannels = (): Promise<void> => this.#attempt(this.#readChannels())
    onFavouritesChanged(readChannels)
    navigator.tv.addEventListener('channelschanged', readChannels)
    navigator.tv.addEventListener('recordingchanged', () => {
      // A series books many episodes at once, and they share one reading.
      clearTimeout(this.#rereading)
      this.#rereading = setTimeout(() => this.readBookings(), 20)
    })
    onClockChanged(() => {
      this.edition++
      this.#tick()
    })
    setInterval(() => this.#tick(), TICK_MS)
  }

  get cell(): Cell<TVProgram> {
    const { channel, cursor } = this
    return cellAt((channel && this.listings.cells(channel, cursor.startMs)) ?? [], cursor.timeMs)
  }

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener)
    return () => void this.#listeners.delete(listener)
  }

  open(): Promise<void> {
    return this.#attempt(this.#load())
  }

  move(move: Move): void {
    const { lineup, nowMs } = this
    const { row, top, startMs } = (this.cursor = moveCursor(this.cursor, move, { rows: lineup.length, nowMs }))
    this.channel = lineup.slice(row, row + 1)[0]
    this.listings.want(lineup.slice(top - MARGIN_ROWS, top + ROWS + MARGIN_ROWS), startMs)
    this.#tell()
  }

  type(digit: string): void {
    this.digits = this.digits.length < MAX_DIGITS ? this.digits + digit : digit
    clearTimeout(this.#typing)
    this.#typing = setTimeout(() => {
      this.digits = ''
      this.#tell()
    }, TYPING_MS)
    this.#goTo(this.lineup.indexOfNumber(Number(this.digits)))
  }

  /** Without a list, all channels. The cursor stays with its channel if that is still shown. */
  showList(list: FavouriteList | undefined): void {
    this.list = list
    this.lineup = list ? lineupOf(list.entries) : this.#all
    this.favourites = new Set((list ?? this.lists[0])?.entries.map(({ id }) => id))
    this.edition++
    const channel = this.channel ?? this.tuner?.currentChannel
    this.#goTo(channel ? this.lineup.indexOf(channel) : -1)
  }

  /** In the list that is shown, or else the first, or else a new one called `newName`. */
  async toggleFavourite(channel: TVChannel, newName: string): Promise<void> {
    const { name, entries } = this.list ?? this.lists[0] ?? { name: newName, entries: [] }
    const others = entries.filter(({ id }) => id !== channel.id)
    await saveFavourites(name, others.length < entries.length ? others : [...others, channel])
    await this.#readChannels()
  }

  /** Leaves the guide. */
  async watch(channel: TVChannel): Promise<void> {
    const { tuner } = this
    const isShown = tuner?.currentChannel === channel && tuner.stream && tuner.timeShiftStatus !== 'recording'
    if (!isShown) await channel.source.tuneToChannel(channel, tuner)
    close()
  }

  /** A TV that cannot record still has its guide, without marks. */
  async readBookings(): Promise<void> {
    this.bookings = await Bookings.read().catch(() => this.bookings)
    this.#tell()
  }

  async #load(): Promise<void> {
    this.tuner = await getMainTuner()
    this.tuner.oncurrentchannelchanged = this.tuner.onavailabilitychanged = () => this.#tell()
    this.nowMs = Date.now()
    await Promise.all([this.#readChannels(), this.readBookings()])
    this.status = 'ready'
  }

  async #readChannels(): Promise<void> {
    const [all, lists] = await Promise.all([getLineup(), getFavourites()])
    this.#all = all
    this.lists = lists
    this.showList(lists.find(({ name }) => name === this.list?.name))
  }

  #goTo(row: number): void {
    this.move(row < 0 || row === this.cursor.row ? { type: 'settle' } : { type: 'channel', row })
  }

  #tick(): void {
    this.nowMs = Date.now()
    this.listings.expire()
    this.move({ type: 'settle' })
  }

  async #attempt(work: Promise<void>): Promise<void> {
    await work.catch((error: unknown) => (this.status = error as Error))
    this.#tell()
  }

  #tell(): void {
    for (const listener of this.#listeners) listener()
  }
}
