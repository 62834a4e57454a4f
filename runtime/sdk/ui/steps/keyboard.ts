import { h, type VNode } from 'preact'
import { Focusable, Icon, Label, useMemo, useState, useTheme, View } from '../index.ts'
import type { IconName, KeyDetails, LayoutProps } from '../index.ts'
import { capitalOf, columnsOf, KEY_PAGES, keyAt, moveCursor } from './key-layouts.ts'
import type { Command, Cursor, Key, KeyRows } from './key-layouts.ts'
import { useStrings } from './strings.ts'

export interface KeyboardProps extends Omit<LayoutProps, 'width'> {
  value: string
  onChange: (value: string) => unknown
  onDone?: () => unknown
  /** Keys of the app's own may take the place of a layout. */
  layout?: 'text' | 'number' | 'digits' | KeyRows
  /** In characters. */
  maxLength?: number
  width?: number
  autoFocus?: boolean
}

const USUAL_WIDTH = 456
const USUAL_MAX_LENGTH = 256
const KEY_HEIGHT = 52
const GAP = 6

const ICONS: Partial<Record<Command, IconName>> = { shift: 'shift', space: 'space', delete: 'backspace', done: 'check' }
const FACES: Partial<Record<Command, string>> = { letters: 'ab', symbols: '#?', accents: 'äé' }

interface RowProps {
  keys: Key[]
  /** A column's width, with its gap. */
  pitch: number
  isShifted: boolean
  focusedKey: Key | undefined
}

function KeyRow({ keys, pitch, isShifted, focusedKey }: RowProps): VNode {
  const { colors, radius } = useTheme()
  const cap = (key: Key): VNode => {
    const command = 'command' in key ? key.command : undefined
    const isLit = command === 'done' || (command === 'shift' && isShifted)
    const tone = key === focusedKey ? 'onFocus' : isLit ? 'accent' : 'text'
    const icon = command && ICONS[command]
    const face = 'command' in key ? FACES[key.command] : isShifted ? capitalOf(key.character) : key.character
    return h(
      View,
      {
        ...{ width: key.span * pitch - GAP, height: KEY_HEIGHT, align: 'center', justify: 'center' },
        radius: radius.sm,
        background: key === focusedKey ? colors.focus : colors.raised,
      },
      icon ? h(Icon, { name: icon, tone }) : h(Label, { tone, variant: command ? 'caption' : 'body' }, face),
    )
  }
  // A move of the cursor builds only the rows that it leaves and enters.
  return useMemo(
    () => h(View, { direction: 'row', gap: GAP }, keys.map(cap)),
    [keys, pitch, isShifted, focusedKey, colors],
  )
}

/** The keys alone: the app shows the text. The remote's digits and a real keyboard type too. */
export function Keyboard(props: KeyboardProps): VNode {
  const { value, onChange, onDone, layout = 'text', maxLength = USUAL_MAX_LENGTH, width = USUAL_WIDTH, ...rest } = props
  const strings = useStrings()
  const [page, setPage] = useState<keyof typeof KEY_PAGES>('letters')
  const [isShifted, setShifted] = useState(false)
  const [wanted, setCursor] = useState<Cursor>({ row: 0, column: 0 })
  const rows: KeyRows = typeof layout === 'string' ? KEY_PAGES[layout === 'text' ? page : layout] : layout
  const cursor = keyAt(rows, wanted) ? wanted : { row: 0, column: 0 }
  const current = keyAt(rows, cursor)?.key
  if (!current) throw new RangeError("A keyboard's layout needs a key in its first row")
  const cased = (character: string): string => (isShifted ? capitalOf(character) : character)

  function type(character: string): unknown {
    setShifted(false)
    return [...value].length < maxLength && onChange(value + character)
  }

  function run(command: Command): unknown {
    if (command === 'shift') return setShifted(!isShifted)
    if (command === 'space') return type(' ')
    if (command === 'delete') return value && onChange([...value].slice(0, -1).join(''))
    return command === 'done' ? onDone?.() : setPage(command)
  }

  function accepts(name: string): boolean {
    if (layout === 'text') return [...name].length === 1
    return rows.flat().some((key) => 'character' in key && key.character === name)
  }

  const onKey = (name: string, { isRepeat }: KeyDetails): boolean => {
    const moved = moveCursor(rows, cursor, name)
    if (moved) setCursor(moved)
    else if (name === 'Backspace') run('delete')
    else if (accepts(name)) void (isRepeat || type(name))
    else if (name !== 'Enter') return false
    else if ('character' in current) void (isRepeat || type(cased(current.character)))
    else if (!isRepeat || current.command === 'delete') run(current.command)
    return true
  }

  const pitch = (width + GAP) / columnsOf(rows)
  const children = (isFocused: boolean): VNode[] =>
    rows.map((keys, row) =>
      h(KeyRow, { keys, pitch, isShifted, focusedKey: isFocused && row === cursor.row ? current : undefined }),
    )
  const label = 'character' in current ? cased(current.character) : strings[current.command]
  return h(Focusable, { ...rest, width, gap: GAP, dir: 'ltr', label, onKey, children })
}
