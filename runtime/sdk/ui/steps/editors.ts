// What takes the place of a step's actions while one of them is being edited.

import { h, type VNode } from 'preact'
import { Focusable, FocusGroup, Icon, Label, useState, useTheme, View } from '../index.ts'
import type { DateAction, TextAction } from './actions.ts'
import { limitDay, readDay, turnDay, type DatePart } from './calendar.ts'
import { Keyboard } from './keyboard.ts'
import { useStrings } from './strings.ts'

interface EditorProps<Edited> {
  action: Edited
  width: number
  close: () => void
}

/** An average letter's width, as a share of the text's size. */
export const LETTER_WIDTH = 0.56
const WHEELS = { day: 1, month: 2.2, year: 1.3 }

export const mask = (text: string): string => '•'.repeat([...text].length)

export function TextEditor({ action, width, close }: EditorProps<TextAction>): VNode {
  const { colors, spacing, radius, sizes, type } = useTheme()
  const [{ text, fault }, setDraft] = useState<{ text: string; fault?: string }>({ text: action.value })

  function onDone(): unknown {
    const found = action.validate?.(text)
    if (found) return setDraft({ text, fault: found })
    close()
    return action.onChange(text)
  }

  // It is the end of a long text that is being typed.
  const room = Math.floor((width - 3 * spacing.md) / (type.body * LETTER_WIDTH))
  const characters = [...(action.kind === 'password' ? mask(text) : text)]
  const shown = characters.length > room ? ['…', ...characters.slice(1 - room)] : characters
  const field = { height: sizes.item, paddingX: spacing.md, gap: 2, radius: radius.md, background: colors.background }
  const { layout, maxLength } = action
  return h(
    View,
    { gap: spacing.md },
    h(
      View,
      {
        ...field,
        direction: 'row',
        align: 'center',
        borderWidth: 2,
        borderColor: fault ? colors.warning : colors.accent,
      },
      h(Label, {}, shown.join('')),
      h(View, { width: 2, height: type.body, background: colors.accent }),
    ),
    h(
      Label,
      { variant: 'caption', tone: fault ? 'warning' : 'muted', lines: 2, minHeight: type.heading },
      fault ?? action.description,
    ),
    h(Keyboard, { value: text, onChange: (typed) => setDraft({ text: typed }), onDone, layout, maxLength, width }),
  )
}

export function useDateWords(): (date: string) => Record<DatePart, string> {
  const { months, dayMark } = useStrings()
  return (date) => {
    const { day, month, year } = readDay(date)
    return { day: `${day}${dayMark}`, month: months.split(' ')[month - 1] ?? '', year: String(year) }
  }
}

export function DateEditor({ action, close }: EditorProps<DateAction>): VNode {
  const { colors, spacing, radius, sizes } = useTheme()
  const strings = useStrings()
  const { min, max } = action
  const [date, setDate] = useState(() => limitDay(action.value, min, max))
  const words = useDateWords()(date)

  function onSelect(): unknown {
    close()
    return action.onChange(date)
  }

  function wheel(part: DatePart): VNode {
    const onKey = (key: string): boolean => {
      if (key !== 'ArrowUp' && key !== 'ArrowDown') return false
      setDate(turnDay(date, part, key === 'ArrowUp' ? 1 : -1, min, max))
      return true
    }
    const children = (isFocused: boolean): VNode[] => {
      const arrow = { alignSelf: 'center', tone: isFocused ? 'text' : 'disabled' } as const
      const background = isFocused ? colors.focus : colors.raised
      return [
        h(Icon, { ...arrow, name: 'chevronUp' }),
        h(
          View,
          { height: sizes.item, align: 'center', justify: 'center', radius: radius.md, background },
          h(Label, { weight: 'bold', tone: isFocused ? 'onFocus' : 'text' }, words[part]),
        ),
        h(Icon, { ...arrow, name: 'chevronDown' }),
      ]
    }
    const label = `${strings[part]}, ${words[part]}`
    return h(Focusable, { width: 0, grow: WHEELS[part], gap: spacing.sm, label, onKey, onSelect, children })
  }

  return h(
    View,
    { gap: spacing.lg },
    h(FocusGroup, { direction: 'row', gap: spacing.sm }, wheel('day'), wheel('month'), wheel('year')),
    h(Label, { variant: 'caption', tone: 'muted', lines: 2 }, strings.dateHint),
  )
}
