import type { TVChannel } from 'yagi:system'
import { Countdown } from './countdown.ts'

/** The entries that are in view at once. */
export const MENU_ROWS = 6
/** A menu that is left alone gives the picture back. */
const IDLE_MS = 60_000
const PAGE_STEPS: Record<string, number> = { ArrowLeft: -MENU_ROWS, ArrowRight: MENU_ROWS }
const STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1 }

export interface MenuEntry {
  title: string
  detail?: string
  /** Its number is shown, and what is on it now. */
  channel?: TVChannel
  isChecked?: boolean
  /** The menu has closed by then, unless this opens another page. */
  choose(): unknown
}

export interface MenuPage {
  title: string
  entries: MenuEntry[]
  /** For a list of channels that may be too long to hold: the part on either side of one. */
  around?(centre: TVChannel): MenuEntry[]
}

export interface MenuState extends MenuPage {
  focus: number
}

/** The panel at the side of the picture: the channel list, and the options with their pages. */
export class Menu {
  /** The one on show is last. */
  #pages: MenuState[] = []
  readonly #idle = new Countdown()

  constructor(private readonly show: (menu: MenuState | null) => void) {}

  /** Opens it, or closes it if it is what is open. */
  toggle(page: MenuPage): void {
    const wasOpen = this.#pages[0]?.title === page.title
    this.#set([])
    if (!wasOpen) this.push(page)
  }

  push(page: MenuPage): void {
    const checked = page.entries.findIndex(({ isChecked }) => isChecked)
    if (page.entries.length) this.#set([...this.#pages, { ...page, focus: Math.max(0, checked) }])
  }

  close(): void {
    if (this.#pages.length) this.#set([])
  }

  takeKey(key: string): unknown {
    const page = this.#pages.at(-1)
    if (!page) return
    const { entries, focus } = page
    const below = this.#pages.slice(0, -1)
    if (key === 'GoBack') return this.#set(below)
    if (key === 'Enter') {
      const outcome = entries[focus]?.choose()
      if (this.#pages.at(-1) === page) this.close()
      return outcome
    }
    const stepped = (focus + (STEPS[key] ?? 0) + entries.length) % entries.length
    const paged = Math.max(0, Math.min(stepped + (PAGE_STEPS[key] ?? 0), entries.length - 1))
    this.#set([...below, this.#slide({ ...page, focus: paged })])
  }

  /** Near either end of what it holds, it fetches what lies around the focus. */
  #slide(page: MenuState): MenuState {
    const centre = page.entries[page.focus]?.channel
    const isNearEnd = Math.min(page.focus, page.entries.length - 1 - page.focus) <= MENU_ROWS
    const entries = (centre && isNearEnd && page.around?.(centre)) || []
    const focus = entries.findIndex(({ channel }) => channel === centre)
    return focus < 0 ? page : { ...page, entries, focus }
  }

  #set(pages: MenuState[]): void {
    this.#pages = pages
    if (pages.length) this.#idle.start(IDLE_MS, () => this.close())
    else this.#idle.cancel()
    this.show(pages.at(-1) ?? null)
  }
}
