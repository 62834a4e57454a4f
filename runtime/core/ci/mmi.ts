// The high-level man-machine interface (EN 50221 §8.6): a module's menus, lists and enquiries.

import { NamedError } from '../../protocol/calls.ts'
import type { Port } from '../port.ts'
import { Malformed, Reader, type Bytes } from './coding.ts'
import type { Line, Peer, Resource } from './session-layer.ts'

const CLOSE = 0x9f8800
const DISPLAY_CONTROL = 0x9f8801
const DISPLAY_REPLY = 0x9f8802
const TEXT_LAST = 0x9f8803
const TEXT_MORE = 0x9f8804
const ENQUIRY = 0x9f8807
const ANSWER = 0x9f8808
const MENU_LAST = 0x9f8809
const MENU_MORE = 0x9f880a
const MENU_ANSWER = 0x9f880b
const LIST_LAST = 0x9f880c
const LIST_MORE = 0x9f880d

const SET_MODE = 0x01
const HIGH_LEVEL = 0x01
const REPLY = { modeAccepted: 0x01, unknownCommand: 0xf0, unknownMode: 0xf1 }
const CLOSE_AFTER_DELAY = 0x01
const UTF_8 = 0x15
/** The title, the subtitle and the footer. */
const HEADINGS = 3
/** An answer is one byte, and 0 cancels. */
const MAX_ITEMS = 255
const MAX_PAGE_BYTES = 65_536

/** Its texts are DVB-coded. */
export type Page =
  { kind: 'menu' | 'list'; texts: Bytes[] } | { kind: 'enquiry'; texts: [Bytes]; isBlind: boolean; length: number }

/** The count of items may be 0xFF for "unknown", so the texts themselves are counted. */
function textsOf(page: Reader): Bytes[] {
  const texts: Bytes[] = []
  let pieces: Bytes[] = []
  page.take(1)
  while (!page.isAtEnd) {
    const tag = page.number(3)
    if (tag !== TEXT_LAST && tag !== TEXT_MORE) throw new Malformed('a menu with something other than text')
    pieces.push(page.body().take())
    if (tag === TEXT_MORE) continue
    texts.push(pieces.flat())
    pieces = []
  }
  if (texts.length > HEADINGS + MAX_ITEMS) throw new Malformed(`a menu of more than ${MAX_ITEMS} items`)
  return texts
}

/** Plain ASCII needs no label (EN 300 468 annex A). */
function encode(text: string): Bytes {
  if (/^[ -~]*$/.test(text)) return [...text].map((character) => character.charCodeAt(0))
  const escaped = encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\ufffd')).match(/%..|./g) ?? []
  return [UTF_8, ...escaped.map((unit) => (unit.length > 1 ? parseInt(unit.slice(1), 16) : unit.charCodeAt(0)))]
}

export class Mmi implements Resource {
  readonly id = 0x00400041
  /** What waits for an answer. */
  #asked: { line: Line; page: Page } | undefined

  constructor(
    private readonly port: Pick<Port, 'after'>,
    /** Undefined closes the dialogue. */
    private readonly show: (page: Page | undefined) => void,
  ) {}

  open(line: Line): Peer {
    let chained: number[] = []
    let cancelClose = (): void => {}
    const ask = (page: Page): void => {
      cancelClose()
      this.#asked = { line, page }
      this.show(page)
    }
    const take = (tag: number, body: Reader): void => {
      if (tag === DISPLAY_CONTROL) {
        if (body.number(1) !== SET_MODE) line.send(DISPLAY_REPLY, [REPLY.unknownCommand])
        else
          line.send(
            DISPLAY_REPLY,
            body.number(1) === HIGH_LEVEL ? [REPLY.modeAccepted, HIGH_LEVEL] : [REPLY.unknownMode],
          )
      } else if (tag === ENQUIRY) {
        ask({ kind: 'enquiry', isBlind: (body.number(1) & 1) === 1, length: body.number(1), texts: [body.take()] })
      } else if ([MENU_MORE, MENU_LAST, LIST_MORE, LIST_LAST].includes(tag)) {
        for (const byte of body.take()) chained.push(byte)
        if (chained.length > MAX_PAGE_BYTES) throw new Malformed(`a menu of more than ${MAX_PAGE_BYTES} bytes`)
        if (tag === MENU_MORE || tag === LIST_MORE) return
        ask({ kind: tag === MENU_LAST ? 'menu' : 'list', texts: textsOf(new Reader(chained)) })
        chained = []
      } else if (tag === CLOSE) {
        cancelClose()
        if (body.isAtEnd || body.number(1) !== CLOSE_AFTER_DELAY) line.close()
        else cancelClose = this.port.after(body.number(1) * 1000, () => line.close())
      }
    }
    return {
      take,
      closed: () => {
        cancelClose()
        if (this.#asked && this.#asked.line !== line) return
        this.#asked = undefined
        this.show(undefined)
      },
    }
  }

  /** With neither an item nor a text, it cancels. */
  answer(item: number | undefined, text: string | undefined): void {
    if (!this.#asked) throw new NamedError('InvalidStateError', 'The module is not waiting for an answer')
    const { line, page } = this.#asked
    if (page.kind === 'enquiry') {
      if (item !== undefined) throw new NamedError('TypeError', 'The module asks for a text, not an item')
      line.send(ANSWER, text === undefined ? [0] : [1, ...encode(text)])
    } else {
      if (text !== undefined) throw new NamedError('TypeError', 'The module asks for an item, not a text')
      if (item !== undefined && (page.kind === 'list' || item > page.texts.length - HEADINGS))
        throw new NamedError('NotFoundError', 'There is no such item to choose')
      line.send(MENU_ANSWER, [item ?? 0])
    }
    this.#asked = undefined
  }
}
