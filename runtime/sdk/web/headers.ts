import { Pairs, byName, pairsFrom, type Pair, type PairsInit } from './pairs.ts'

function checkedName(name: string): string {
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) throw new TypeError(`Invalid header name: ${name}`)
  return String(name).toLowerCase()
}

function checkedValue(value: string): string {
  const trimmed = String(value).replace(/^[\t\n\r ]+|[\t\n\r ]+$/g, '')
  if (/[\0\n\r\u0100-\uffff]/.test(trimmed)) throw new TypeError("A header's value must be one line of Latin-1 text")
  return trimmed
}

export class Headers extends Pairs {
  readonly #values = new Map<string, string>()

  constructor(init: PairsInit = []) {
    super()
    for (const [name, value] of pairsFrom(init)) this.append(name, value)
  }

  get(name: string): string | null {
    return this.#values.get(checkedName(name)) ?? null
  }

  has(name: string): boolean {
    return this.#values.has(checkedName(name))
  }

  set(name: string, value: string): void {
    this.#values.set(checkedName(name), checkedValue(value))
  }

  append(name: string, value: string): void {
    this.set(name, this.has(name) ? `${this.get(name)}, ${checkedValue(value)}` : value)
  }

  delete(name: string): void {
    this.#values.delete(checkedName(name))
  }

  entries(): IterableIterator<Pair> {
    return [...this.#values].sort(byName).values()
  }
}
