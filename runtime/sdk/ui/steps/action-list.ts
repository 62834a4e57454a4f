import { h, type ComponentChildren, type VNode } from 'preact'
import { Focusable, Icon, Label, List, ListItem, useState, useTheme, View, type ListItemProps } from '../index.ts'
import { uniqueIds, type Action, type InfoAction } from './actions.ts'
import { LETTER_WIDTH, mask, useDateWords } from './editors.ts'
import { useStrings } from './strings.ts'

/** Draws an action in the app's own way. Giving undefined leaves it to the step. */
export type RenderAction = (action: Action, isFocused: boolean) => ComponentChildren

interface ActionListProps {
  actions: Action[]
  width: number
  height: number
  onSelect: (action: Action, id: string) => unknown
  renderAction: RenderAction | undefined
}

const INSET = 20
const MAX_INFO_LINES = 6

type Look = Pick<ListItemProps, 'subtitle' | 'icon' | 'trailingIcon'> & { spoken?: string }

function useLooks(): (action: Action) => Look {
  const strings = useStrings()
  const wordsOf = useDateWords()
  return (action) => {
    const usual = { subtitle: action.description, icon: action.icon }
    switch (action.kind) {
      case 'radio':
      case 'checkbox': {
        const state = action.isChecked ? strings.checked : strings.unchecked
        const spoken = action.description ? `${action.description}, ${state}` : state
        return { ...usual, icon: `${action.kind}${action.isChecked ? 'On' : 'Off'}`, spoken }
      }
      case 'editable':
        return { ...usual, subtitle: action.value || strings.empty, trailingIcon: 'edit' }
      case 'password': {
        const spoken = action.value ? strings.hidden : strings.empty
        return { ...usual, subtitle: mask(action.value) || strings.empty, trailingIcon: 'edit', spoken }
      }
      case 'date':
        return { ...usual, subtitle: Object.values(wordsOf(action.value)).join(' '), trailingIcon: 'calendar' }
      case 'menu': {
        const checked = action.subActions.filter((sub) => 'isChecked' in sub && sub.isChecked)
        const subtitle = action.description ?? checked.map(({ title }) => title).join(', ')
        return { ...usual, subtitle, trailingIcon: 'chevronDown' }
      }
      case 'info':
        return usual
      default:
        return { ...usual, trailingIcon: action.hasNext ? 'chevronRight' : undefined }
    }
  }
}

function Info({ action, lines, isFocused }: { action: InfoAction; lines: number; isFocused: boolean }): VNode {
  const { colors, spacing, radius } = useTheme()
  const [tone, quiet] = isFocused ? (['onFocus', 'onFocusMuted'] as const) : (['text', 'muted'] as const)
  const background = isFocused ? colors.focus : undefined
  return h(
    View,
    { direction: 'row', align: 'center', grow: 1, gap: spacing.md, paddingX: INSET, radius: radius.md, background },
    action.icon && h(Icon, { name: action.icon, tone: quiet }),
    h(
      View,
      { grow: 1, shrink: 1 },
      h(Label, { tone, shrink: 0 }, action.title),
      action.description ? h(Label, { variant: 'caption', tone: quiet, lines, shrink: 0 }, action.description) : null,
    ),
  )
}

function firstIndexOf(actions: Action[]): number {
  const choices: ((action: Action) => boolean | undefined)[] = [
    (action) => action.autoFocus,
    (action) => action.kind === 'radio' && action.isChecked,
    (action) => action.kind !== 'info',
  ]
  const indexes = choices.map((isChosen) => actions.findIndex((action) => !action.isDisabled && isChosen(action)))
  return indexes.find((index) => index >= 0) ?? 0
}

export function ActionList({ actions, width, height, onSelect, renderAction }: ActionListProps): VNode {
  const { sizes, spacing, type } = useTheme()
  const lookOf = useLooks()
  const ids = uniqueIds(actions)
  const [index] = useState(() => firstIndexOf(actions))

  // A virtual list must know its sizes before the host has set the text, so this allows for ragged lines.
  function linesOf({ description = '', icon }: InfoAction): number {
    const room = width - 2 * INSET - (icon ? type.heading + spacing.md : 0)
    return Math.min(MAX_INFO_LINES, Math.ceil((description.length * type.caption * LETTER_WIDTH) / room))
  }
  const heights = actions.map((action) => {
    if (!lookOf(action).subtitle) return sizes.item
    return sizes.tallItem + (action.kind === 'info' ? Math.ceil((linesOf(action) - 1) * type.caption * 1.3) : 0)
  })
  const total = heights.reduce((sum, itemHeight) => sum + itemHeight + spacing.xs, -spacing.xs)
  const scrolls = total > height

  function renderItem(at: number): ComponentChildren {
    const action = actions[at]
    if (!action) return null
    const { spoken, ...look } = lookOf(action)
    const item = {
      label: [action.title, spoken ?? look.subtitle].filter(Boolean).join(', '),
      height: heights[at],
      disabled: action.isDisabled || (action.kind === 'info' && !scrolls),
      onSelect: () => onSelect(action, ids[at] ?? ''),
    }
    if (renderAction?.(action, false) !== undefined)
      return h(Focusable, { ...item, children: (isFocused: boolean) => renderAction(action, isFocused) })
    if (action.kind !== 'info') return h(ListItem, { ...item, ...look, title: action.title })
    const lines = linesOf(action)
    return h(Focusable, { ...item, children: (isFocused: boolean) => h(Info, { action, lines, isFocused }) })
  }

  return h(List, {
    ...{ count: actions.length, index, gap: spacing.xs, renderItem },
    height: Math.min(height, total),
    itemSize: (at: number) => heights[at] ?? sizes.item,
    keyOf: (at: number) => ids[at] ?? at,
  })
}
