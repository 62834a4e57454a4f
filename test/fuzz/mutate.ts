// Seeded damage to bytes, to text and to trees of values.

export class Random {
  #state: number

  constructor(seed: number) {
    this.#state = seed
  }

  /** Mulberry32. */
  below(limit: number): number {
    let mixed = (this.#state = (this.#state + 0x6d2b79f5) | 0)
    mixed = Math.imul(mixed ^ (mixed >>> 15), mixed | 1)
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61)
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * limit)
  }

  oneIn(count: number): boolean {
    return !this.below(count)
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)]!
  }

  /** From one to `most` things. */
  some<Item>(most: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: 1 + this.below(most) }, (_, index) => make(index))
  }

  bytes(size: number): Buffer {
    return Buffer.from(Array.from({ length: size }, () => this.below(256)))
  }
}

const EDGES = [0, 1, 2, 0x0f, 0x10, 0x1b, 0x1f, 0x20, 0x7f, 0x80, 0xf0, 0xfe, 0xff]

/** Mostly in place, since a shift spoils every length that spans it. The first `from` bytes are spared. */
export function damageBytes(random: Random, sample: Uint8Array | number[], from = 0): Buffer {
  let bytes = Buffer.from(sample)
  for (let left = 1 + random.below(random.oneIn(4) ? 12 : 3); left && bytes.length > from; left--) {
    // Headers come first, and have the most fields to the byte.
    const at = from + random.below(Math.min(bytes.length - from, random.oneIn(3) ? 48 : Infinity))
    const size = 1 + random.below(random.oneIn(8) ? 300 : 4)
    const other = random.below(bytes.length)
    const replace = (count: number, ...parts: Buffer[]) =>
      (bytes = Buffer.concat([bytes.subarray(0, at), ...parts, bytes.subarray(at + count)]))
    const piece = bytes.subarray(at, at + size)
    random.pick<() => unknown>([
      () => (bytes[at] = random.below(256)),
      () => (bytes[at] = random.below(256)),
      () => (bytes[at] = random.pick(EDGES)),
      () => (bytes[at] = bytes[at]! ^ (1 << random.below(8))),
      () => (bytes[at] = bytes[at]! + random.below(9) - 4),
      () => piece.fill(random.pick([0, 0xff, random.below(256)])),
      () => piece.set(random.bytes(piece.length)),
      () => bytes.copyWithin(at, other, other + size),
      () => replace(random.oneIn(3) ? Infinity : size),
      () => replace(0, ...(random.oneIn(2) ? [random.bytes(size)] : random.some(40, () => piece))),
    ])()
  }
  return bytes
}

const NUMBERS = [
  '0',
  '-1',
  '1',
  '0.0001',
  '255',
  '65536',
  '100000000',
  '2147483648',
  '4294967296',
  '9'.repeat(25),
  '1e999',
  'NaN',
]
const WORDS = [
  ...['', ' ', '\n', '\r', '\t', '\0', '"', "'", '<', '>', '&', '=', ',', ':', '/', '\\', '%', '[', ']', '#', '|', '@'],
  ...[
    '__proto__',
    'constructor',
    'toString',
    '\ufeff',
    '\u2028',
    'İ',
    'e\u0301',
    '😀',
    '&#x110000;',
    '&#xd800;',
    '%zz',
  ],
]
const TOKEN = /\d+(?:\.\d+)?|[\p{L}_-]+|[^]/gu
const MAX_TEXT_CHARS = 200_000

/** Changes whole words, numbers and lines. Long repeats show up patterns that backtrack. */
export function damageText(random: Random, samples: string[]): Buffer {
  const tokens = random.pick(samples).match(TOKEN) ?? []
  const donor = random.pick(samples)
  for (let left = 1 + random.below(random.oneIn(4) ? 12 : 3); left; left--) {
    const at = random.below(tokens.length)
    const number = tokens.findIndex((token, index) => index >= at && /^\d/.test(token))
    const size = 1 + random.below(random.oneIn(3) ? 30 : 3)
    const times = random.oneIn(40) ? 30_000 : 1 + random.below(40)
    const repeated = (text: string) => text.repeat(Math.min(times, MAX_TEXT_CHARS / (text.length + 1)))
    random.pick<() => unknown>([
      () => tokens.splice(number, 1, random.pick(NUMBERS)),
      () => tokens.splice(number, 1, random.pick(NUMBERS)),
      () => tokens.splice(at, random.below(2), random.pick(WORDS)),
      () => tokens.splice(at, 0, repeated(random.pick(WORDS))),
      () => tokens.splice(at, 1, random.pick(tokens)),
      () => tokens.splice(at, size),
      () => tokens.splice(at, 0, repeated(tokens.slice(at, at + size).join(''))),
      () => tokens.splice(tokens.indexOf('\n', at), 0, `\n${random.pick(donor.split('\n'))}`),
    ])()
  }
  const text = tokens.join('').slice(0, 2 * MAX_TEXT_CHARS)
  const bytes = random.oneIn(12) ? Buffer.from(`\ufeff${text}`, 'utf16le') : Buffer.from(text)
  return random.oneIn(8) ? damageBytes(random, bytes) : bytes
}

const VALUES = [null, true, [], {}, [[[[]]]], 0, -1, 0.5, 2 ** 31, 2 ** 63, -(2 ** 63), NaN, 'x'.repeat(300), ...WORDS]

/** Keeps the encoding sound, so that the damage reaches what reads the fields. */
export function damageValue(random: Random, value: unknown): unknown {
  if (random.oneIn(16)) return random.pick(VALUES)
  if (typeof value === 'string' && random.oneIn(8)) return damageText(random, [value]).toString()
  if (Array.isArray(value)) return value.map((item) => damageValue(random, item))
  if (value?.constructor !== Object) return value
  const kept = Object.entries(value).filter(() => !random.oneIn(24))
  return Object.fromEntries(kept.map(([key, item]) => [key, damageValue(random, item)]))
}
