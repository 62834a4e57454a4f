// The pages of the on-screen keyboard, and how the cursor moves over one.

export type Command = 'shift' | 'letters' | 'symbols' | 'accents' | 'space' | 'delete' | 'done'

/** `span` is its width in columns. */
export type Key = { span: number } & ({ character: string } | { command: Command })

export type KeyRows = Key[][]

/** The column is kept over a wide key, so that going down and up again comes back to the same place. */
export interface Cursor {
  row: number
  column: number
}

const characters = (row: string): Key[] => [...row].map((character) => ({ character, span: 1 }))
const command = (name: Command, span = 1): Key => ({ command: name, span })

function page(rows: string[], second: Command, third: Command): KeyRows {
  const commands = [command('shift'), command(second), command(third), command('space', 3)]
  return [...rows.map(characters), [...commands, command('delete', 2), command('done', 2)]]
}

/** In the order of the alphabet, which is quicker to search by eye than a typewriter's. */
export const KEY_PAGES = {
  letters: page(['abcdefghij', 'klmnopqrst', 'uvwxyz.-_@', '1234567890'], 'symbols', 'accents'),
  symbols: page(['!?,;:\'"`^~', '+*/\\=%&|#$', '()[]{}<>€£', '1234567890'], 'letters', 'accents'),
  accents: page(['äöüßàáâãåæ', 'çèéêëìíîïñ', 'òóôõøœùúûý', 'ąćčęłńřśšž'], 'symbols', 'letters'),
  number: [...['123', '456', '789', '.0-'].map(characters), [command('delete'), command('done', 2)]],
  digits: [...['123', '456', '789'].map(characters), [{ character: '0', span: 2 }, command('delete')]],
} satisfies Record<string, KeyRows>

export function columnsOf([first = []]: KeyRows): number {
  return first.reduce((sum, { span }) => sum + span, 0)
}

/** The key under the cursor, and the column at which it starts. */
export function keyAt(rows: KeyRows, { row, column }: Cursor): { key: Key; start: number } | undefined {
  let start = 0
  for (const key of rows[row] ?? []) {
    if (column >= 0 && column < start + key.span) return { key, start }
    start += key.span
  }
  return undefined
}

/** Undefined at an edge, or for a key that is no arrow. */
export function moveCursor(rows: KeyRows, cursor: Cursor, arrow: string): Cursor | undefined {
  const { row, column } = cursor
  const here = keyAt(rows, cursor)
  if (!here) return undefined
  const next = new Map([
    ['ArrowUp', { row: row - 1, column }],
    ['ArrowDown', { row: row + 1, column }],
    ['ArrowLeft', { row, column: here.start - 1 }],
    ['ArrowRight', { row, column: here.start + here.key.span }],
  ]).get(arrow)
  return next && keyAt(rows, next) && next
}

/** A letter whose capital is two letters, as ß, stays as it is. */
export function capitalOf(character: string): string {
  const capital = character.toUpperCase()
  return capital.length === character.length ? capital : character
}
