import { answerModule, onModuleDialogue, openModuleMenu, type ModuleDialogue, type TVCICard } from 'yagi:system'
import { Countdown } from './countdown.ts'
import { editDigits } from './digits.ts'
import type { ModuleState } from './state.ts'
import { strings } from './strings.ts'

/** The lines of a menu or list that are in view at once. */
export const VISIBLE_ITEMS = 6
/** An enquiry's length when the module does not know it: EN 50221 §8.6.5.2. */
export const ANY_LENGTH = 0xff

/** How long an answered dialogue waits for the next, so that a mute module cannot keep the remote. */
const REPLY_MS = 2000
const STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1 }

function newsOf({ state, systemName }: TVCICard): string {
  if (state === 'connected') return strings().moduleReady(systemName ?? '')
  if (state === 'removed') return strings().moduleRemoved
  return state === 'error' ? strings().moduleMute : strings().moduleInserted
}

/** A core that restarts fails the call, which is no reason for live TV to end. */
const getCards = (): Promise<TVCICard[]> => navigator.tv.getCICards().catch(() => [])

/** Works the conditional access modules' dialogues by the remote, and tells when a module comes or goes. */
export class ModuleMenu {
  #state: ModuleState | null = null
  #answered: ModuleDialogue | undefined
  readonly #reply = new Countdown()
  /** By slot, so that only what is new is told. */
  readonly #news = new Map<number, string>()

  constructor(
    private readonly show: (module: ModuleState | null) => void,
    private readonly toast: (text: string) => void,
  ) {}

  async start(): Promise<void> {
    onModuleDialogue((dialogue) => this.#followDialogue(dialogue))
    navigator.tv.oncicardchanged = ({ card }) => card && this.#followCard(card)
    for (const card of await getCards()) this.#news.set(card.slot, newsOf(card))
  }

  /** That of the module in the slot, or else of the first that is ready. */
  async open(slot: number | null | undefined): Promise<void> {
    const cards = (await getCards()).filter(({ state }) => state !== 'removed')
    const ready = cards.filter(({ state }) => state === 'connected')
    const card = ready.find((other) => other.slot === slot) ?? ready[0]
    if (!card) return this.toast(cards.length ? strings().moduleNotReady : strings().noModule)
    await openModuleMenu(card).catch(() => this.toast(strings().moduleNotReady))
  }

  takeKey(key: string): unknown {
    if (!this.#state) return
    const { dialogue, position, digits } = this.#state
    if (dialogue === this.#answered) return
    if (key === 'GoBack') return this.#answer(dialogue, null)
    if (dialogue.kind === 'enquiry') {
      if (key === 'Enter') return digits && this.#answer(dialogue, digits)
      return this.#set({ dialogue, position, digits: editDigits(digits, key, dialogue.length || ANY_LENGTH) })
    }
    const count = dialogue.items.length
    const isChoice = dialogue.kind === 'menu' && count > 0
    if (key === 'Enter') return this.#answer(dialogue, isChoice ? position : null)
    const moved = position + (STEPS[key] ?? 0)
    const next = isChoice ? (moved + count) % count : Math.max(0, Math.min(moved, count - VISIBLE_ITEMS))
    this.#set({ dialogue, digits, position: next })
  }

  async #answer(dialogue: ModuleDialogue, answer: number | string | null): Promise<void> {
    this.#answered = dialogue
    this.#reply.start(REPLY_MS, () => this.#state?.dialogue === dialogue && this.#set(null))
    await answerModule(dialogue, answer).catch(() => this.toast(strings().moduleMute))
  }

  #followDialogue(dialogue: ModuleDialogue): void {
    if (dialogue.kind !== 'closed') this.#set({ dialogue, position: 0, digits: '' })
    else if (dialogue.slot === this.#state?.dialogue.slot) this.#set(null)
  }

  #followCard(card: TVCICard): void {
    const { slot, state } = card
    const news = newsOf(card)
    if (news === this.#news.get(slot)) return
    this.#news.set(slot, news)
    if (state === 'removed' || state === 'error') this.#followDialogue({ slot, kind: 'closed' })
    this.toast(news)
  }

  #set(state: ModuleState | null): void {
    this.#state = state
    this.show(state)
  }
}
