// A forgiving reader of XML records. Real guides have bare ampersands, unquoted attributes and unclosed tags, where a
// conforming parser must stop; this one takes up again at the next record. It reads no DTD, so it fetches nothing
// and no entity can grow.

const MAX_RECORD_CHARS = 256 * 1024
const MAX_DEPTH = 16
const TAG_NAME = /<(\/?)([A-Za-z_][\w:.-]*)/y
const ATTRIBUTE = /\s*([^\s=<>/]+)(?:\s*=\s*(?:"([^"<]*)"|'([^'<]*)'|(\d+ [+-]\d{4}|(?:[^\s<>/]|\/(?!>))*)))?/y
const ENTITY = /&(?:#(\d{1,7})|#x([\da-f]{1,6})|([a-z])(acute|grave|circ|uml|tilde|cedil|ring)|([a-z]{2,6}));/gi
const NAMED = new Map(
  Object.entries({
    ...{ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ', szlig: 'ß', euro: '€', pound: '£' },
    ...{ ndash: '–', mdash: '—', hellip: '…', lsquo: '‘', rsquo: '’', ldquo: '“', rdquo: '”', laquo: '«', raquo: '»' },
  }),
)
const ACCENTS: Record<string, number> = {
  ...{ grave: 0x300, acute: 0x301, circ: 0x302, tilde: 0x303 },
  ...{ uml: 0x308, ring: 0x30a, cedil: 0x327 },
}
const SPANS = [
  { opening: '<!--', closing: '-->' },
  { opening: '<![CDATA[', closing: ']]>' },
]

export interface XmlElement {
  /** In lower case, as are the attributes' names. */
  name: string
  attributes: Map<string, string>
  /** With that of its children. A record has none. */
  text: string
  children: XmlElement[]
}

export interface XmlListener {
  /** The names of the elements that are records. */
  records: string[]
  onRecord(record: XmlElement, line: number): void
  onBroken(line: number, cause: string): void
}

function unescaped(text: string): string {
  if (!text.includes('&')) return text
  return text.replace(ENTITY, (entity, decimal?: string, hex?: string, letter?: string, accent = '', name = '') => {
    const mark = ACCENTS[accent as string]
    if (letter && mark) return (letter + String.fromCharCode(mark)).normalize()
    const code = decimal ? Number(decimal) : parseInt(hex ?? '', 16)
    if (code <= 0x10ffff) return code >= 0xd800 && code <= 0xdfff ? '\ufffd' : String.fromCodePoint(code)
    return NAMED.get(name as string) ?? entity
  })
}

export class XmlRecords {
  /** The name of the first element. */
  root: string | undefined
  isRootClosed = false
  line = 1
  #pending = ''
  /** The record that is being read, and the elements open within it. */
  #open: XmlElement[] = []
  #recordLine = 0
  #recordChars = 0

  constructor(private readonly listener: XmlListener) {}

  write(piece: string): void {
    const text = this.#pending + piece
    let at = 0
    for (let end: number; (end = this.#endOfToken(text, at)) > at; at = end) this.#take(text.slice(at, end))
    this.#pending = text.slice(at)
  }

  end(): void {
    this.write('<')
    if (this.#open.length) this.#abandon('is cut short')
  }

  /** A token is a comment, a CDATA section, or a tag with the text after it. -1 if more must be read first. */
  #endOfToken(text: string, at: number): number {
    const span = text[at + 1] === '!' && SPANS.find(({ opening }) => text.startsWith(opening, at))
    const found = span ? text.indexOf(span.closing, at) : text.indexOf('<', at + 1)
    if (found >= 0) return span ? found + span.closing.length : found
    return text.length - at > MAX_RECORD_CHARS ? text.length : -1
  }

  #take(token: string): void {
    if (this.#open.length && (this.#recordChars += token.length) > MAX_RECORD_CHARS)
      this.#abandon(`is over the limit of ${MAX_RECORD_CHARS / 1024} KB`)
    TAG_NAME.lastIndex = 0
    const [head, slash, name] = TAG_NAME.exec(token) ?? []
    if (head && name) this.#takeTag(token, head.length, name.toLowerCase(), Boolean(slash))
    else if (token.startsWith('<![CDATA[')) this.#addText(token.slice('<![CDATA['.length, -']]>'.length))
    else if (!token.startsWith('<!') && !token.startsWith('<?')) this.#addText(unescaped(token))
    for (let at = -1; (at = token.indexOf('\n', at + 1)) >= 0;) this.line++
  }

  #takeTag(token: string, from: number, name: string, isClosing: boolean): void {
    const attributes = new Map<string, string>()
    let at = (ATTRIBUTE.lastIndex = from)
    for (let match; token[at] !== '>' && (match = ATTRIBUTE.exec(token)); at = ATTRIBUTE.lastIndex)
      attributes.set(match[1]?.toLowerCase() ?? '', unescaped(match[2] ?? match[3] ?? match[4] ?? '').trim())
    const end = token.indexOf('>', at)
    if (end < 0) return this.#addText(unescaped(token))
    if (!isClosing) this.#openElement({ name, attributes, text: '', children: [] })
    if (isClosing || token[end - 1] === '/') this.#closeElement(name)
    if (this.#open.length > 1) this.#addText(unescaped(token.slice(end + 1)))
  }

  #openElement(element: XmlElement): void {
    this.root ??= element.name
    if (element.name === this.root) this.isRootClosed = false
    if (this.listener.records.includes(element.name)) {
      if (this.#open.length) this.#abandon('is not closed')
      this.#open.push(element)
      this.#recordLine = this.line
      this.#recordChars = 0
    } else if (this.#open.length >= MAX_DEPTH) {
      this.#abandon(`is nested more than ${MAX_DEPTH} deep`)
    } else if (element.name === 'br') {
      this.#addText('\n')
    } else if (this.#open.length) {
      this.#open.at(-1)?.children.push(element)
      this.#open.push(element)
    }
  }

  #closeElement(name: string): void {
    if (name === this.root) this.isRootClosed = true
    const depth = this.#open.findLastIndex((element) => element.name === name)
    if (depth < 0) return
    const unclosed = depth === 0 && this.#open[1]
    if (unclosed) return this.#abandon(`has a <${unclosed.name.slice(0, 40)}> that is not closed`)
    const [element] = this.#open.splice(depth)
    if (element && depth === 0) this.listener.onRecord(element, this.#recordLine)
    else if (element) this.#addText(element.text)
  }

  #addText(text: string): void {
    const element = this.#open.at(-1)
    if (element && this.#open.length > 1) element.text += text
  }

  #abandon(cause: string): void {
    this.listener.onBroken(this.#recordLine, `the <${this.#open[0]?.name}> ${cause}`)
    this.#open = []
  }
}
