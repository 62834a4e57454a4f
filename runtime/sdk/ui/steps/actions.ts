// What a guided step offers. An action only describes: its value is the app's state, and comes back as a prop.

import type { IconName } from '../index.ts'

interface Described {
  /** Unique in its list; the title by default. The focus stays with it while the list changes. */
  id?: string
  title: string
  description?: string
  icon?: IconName
  /** Shown dimmed, and passed over by the focus. */
  isDisabled?: boolean
  /** Has the focus when the step opens. Otherwise the checked radio action has, or the first. */
  autoFocus?: boolean
}

export interface PlainAction extends Described {
  kind?: 'plain'
  /** Shows that it leads to another step. */
  hasNext?: boolean
  onSelect?: () => unknown
}

/** Only tells something. It takes the focus only in a list that scrolls, so that it can be brought into view. */
export interface InfoAction extends Described {
  kind: 'info'
}

/** Opens the on-screen keyboard. A password is never shown or spoken. */
export interface TextAction extends Described {
  kind: 'editable' | 'password'
  value: string
  layout?: 'text' | 'number'
  maxLength?: number
  /** Gives the reason why the text will not do, which keeps the keyboard open. */
  validate?: (value: string) => string | undefined
  onChange: (value: string) => unknown
  onCancel?: () => unknown
}

export interface ChoiceAction extends Described {
  kind: 'radio' | 'checkbox'
  isChecked: boolean
  /** A radio action is always given true. */
  onChange: (isChecked: boolean) => unknown
}

/** Dates are days of the calendar, as `2031-12-24`. */
export interface DateAction extends Described {
  kind: 'date'
  value: string
  min?: string
  max?: string
  onChange: (value: string) => unknown
  onCancel?: () => unknown
}

/** Choosing a plain or radio sub-action closes the menu; a check box leaves it open. */
export type SubAction = PlainAction | InfoAction | ChoiceAction

/** Without a description, it names the sub-actions that are checked. */
export interface MenuAction extends Described {
  kind: 'menu'
  subActions: SubAction[]
}

export type Action = SubAction | TextAction | DateAction | MenuAction

export type ButtonAction = Pick<PlainAction, 'id' | 'title' | 'icon' | 'isDisabled' | 'autoFocus' | 'onSelect'>

export function idOf({ id, title }: Described): string {
  return id ?? title
}

/** Two actions may have one title, as two channels may have one name. */
export function uniqueIds(actions: Described[]): string[] {
  const counts = new Map<string, number>()
  return actions.map(idOf).map((id) => {
    const count = counts.get(id) ?? 0
    counts.set(id, count + 1)
    return `${count} ${id}`
  })
}

/** One radio action for each option, of which the one with `value` is checked. */
export function radioActions<Value>(
  options: readonly { value: Value; title: string; description?: string }[],
  value: Value | undefined,
  onChange: (value: Value) => unknown,
): ChoiceAction[] {
  return options.map((option) => ({
    kind: 'radio',
    id: String(option.value),
    title: option.title,
    description: option.description,
    isChecked: option.value === value,
    onChange: () => onChange(option.value),
  }))
}
