import { URL_PARTS, type UrlPart, type UrlParts } from '../../protocol/web.ts'
import { askHost } from './host.ts'
import { Pairs, byName, pairsFrom, type Pair, type PairsInit } from './pairs.ts'

/** A list of parameters. Its URL, if it has one, takes up changes when it is next read. */
interface Query {
  pairs: Pair[]
  isChanged: boolean
}

let queryOf: (params: URLSearchParams) => Query

export class URLSearchParams extends Pairs {
  readonly #query: Query

  static {
    queryOf = (params) => params.#query
  }

  constructor(init: PairsInit | string = []) {
    super()
    const pairs = typeof init === 'object' && init ? pairsFrom(init) : askHost('query.parse', { query: String(init) })
    this.#query = { pairs, isChanged: false }
  }

  get size(): number {
    return this.#query.pairs.length
  }

  get(name: string): string | null {
    return this.getAll(name)[0] ?? null
  }

  getAll(name: string): string[] {
    return this.#query.pairs.filter(matching(name)).map(([, value]) => value)
  }

  has(name: string, value?: string): boolean {
    return this.#query.pairs.some(matching(name, value))
  }

  append(name: string, value: string): void {
    this.#change().pairs.push([String(name), String(value)])
  }

  set(name: string, value: string): void {
    const first = this.#query.pairs.findIndex(matching(name))
    this.delete(name)
    this.#change().pairs.splice(first < 0 ? this.size : first, 0, [String(name), String(value)])
  }

  delete(name: string, value?: string): void {
    const matches = matching(name, value)
    this.#change().pairs = this.#query.pairs.filter((pair) => !matches(pair))
  }

  sort(): void {
    this.#change().pairs.sort(byName)
  }

  *entries(): IterableIterator<Pair> {
    for (let index = 0, pair; (pair = this.#query.pairs[index]); index++) yield [...pair]
  }

  override toString(): string {
    return askHost('query.format', { pairs: this.#query.pairs })
  }

  #change(): Query {
    this.#query.isChanged = true
    return this.#query
  }
}

function matching(name: string, value?: string): (pair: Pair) => boolean {
  return (pair) => pair[0] === String(name) && (value === undefined || pair[1] === String(value))
}

function parse(url: string | URL, base?: string | URL): UrlParts | null {
  return askHost('url.parse', { url: String(url), base: base === undefined ? base : String(base) })
}

export class URL {
  declare href: string
  declare protocol: string
  declare username: string
  declare password: string
  declare host: string
  declare hostname: string
  declare port: string
  declare pathname: string
  declare search: string
  declare hash: string
  #parts: UrlParts
  #params: URLSearchParams | undefined

  static {
    for (const part of URL_PARTS)
      Object.defineProperty(this.prototype, part, {
        configurable: true,
        enumerable: true,
        get(this: URL) {
          return this.#current()[part]
        },
        set(this: URL, value: unknown) {
          this.#set(part, String(value))
        },
      })
  }

  static canParse(url: string | URL, base?: string | URL): boolean {
    return parse(url, base) !== null
  }

  static parse(url: string | URL, base?: string | URL): URL | null {
    return URL.canParse(url, base) ? new URL(url, base) : null
  }

  constructor(url: string | URL, base?: string | URL) {
    const parts = parse(url, base)
    if (!parts) throw new TypeError(`Invalid URL: ${String(url).slice(0, 200)}`)
    this.#parts = parts
  }

  get origin(): string {
    return this.#parts.origin
  }

  get searchParams(): URLSearchParams {
    return (this.#params ??= new URLSearchParams(this.search))
  }

  toString(): string {
    return this.href
  }

  toJSON(): string {
    return this.href
  }

  #current(): UrlParts {
    const params = this.#params
    if (params && queryOf(params).isChanged) {
      this.#parts = askHost('url.set', { href: this.#parts.href, part: 'search', value: params.toString() })
      queryOf(params).isChanged = false
    }
    return this.#parts
  }

  #set(part: UrlPart, value: string): void {
    this.#parts = askHost('url.set', { href: this.#current().href, part, value })
    if (this.#params && (part === 'search' || part === 'href'))
      queryOf(this.#params).pairs = askHost('query.parse', { query: this.#parts.search })
  }
}
