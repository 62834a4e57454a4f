// What URLSearchParams and Headers share.

export type Pair = [name: string, value: string]
export type PairsInit = Iterable<readonly string[]> | Record<string, string>

export function pairsFrom(init: PairsInit): Pair[] {
  return Array.from(Symbol.iterator in init ? init : Object.entries(init), (pair) => {
    const fields = typeof pair === 'string' ? [] : Array.from(pair, String)
    if (fields.length !== 2) throw new TypeError('Each item must be a name and a value')
    return fields as Pair
  })
}

export const byName = ([a]: Pair, [b]: Pair): number => (a < b ? -1 : a > b ? 1 : 0)

export abstract class Pairs {
  abstract entries(): IterableIterator<Pair>

  *keys(): IterableIterator<string> {
    for (const [name] of this.entries()) yield name
  }

  *values(): IterableIterator<string> {
    for (const [, value] of this.entries()) yield value
  }

  forEach(callback: (value: string, name: string, pairs: this) => void, thisArgument?: unknown): void {
    for (const [name, value] of this.entries()) callback.call(thisArgument, value, name, this)
  }

  [Symbol.iterator](): IterableIterator<Pair> {
    return this.entries()
  }
}
