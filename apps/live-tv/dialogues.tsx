// What takes over the remote: the PIN, and a module's menus, lists and enquiries.

import { Label, useTheme, View, type Children, type Element } from 'yagi:ui'
import { ANY_LENGTH, VISIBLE_ITEMS } from './module-menu.ts'
import { PIN_LENGTH } from './pin-entry.ts'
import type { ModuleState, PinState } from './state.ts'
import { dotted, strings } from './strings.ts'
import { Centred, Surface } from './surfaces.tsx'

const MAX_CELLS = 12

interface PanelProps {
  hint: string
  /** Given when nothing in it can be chosen, so that the panel itself has the focus. */
  label?: string | undefined
  children: Children
}

export function Panel({ hint, label, children }: PanelProps): Element {
  const { colors, type } = useTheme()
  return (
    <Centred>
      <Surface focused={label !== undefined} label={label} width={type.body * 36} paddingX={40} paddingY={24} gap={12}>
        {children}
        <View height={1} background={colors.line} />
        <Label variant="caption" tone="muted">
          {hint}
        </Label>
      </Surface>
    </Centred>
  )
}

/** Of more than fit, the last are shown. */
function Cells({ typed, count }: { typed: string; count: number }): Element {
  const { colors, radius } = useTheme()
  const shown = typed.slice(-MAX_CELLS)
  return (
    <View direction="row" gap={8} paddingY={6}>
      {Array.from({ length: Math.min(MAX_CELLS, Math.max(count, shown.length)) }, (_, index) => (
        <View
          width={48}
          height={60}
          radius={radius.sm}
          align="center"
          justify="center"
          background={index === shown.length ? colors.focus : colors.raised}
        >
          {shown[index] && (
            <Label variant="title" tone="accent">
              {shown[index]}
            </Label>
          )}
        </View>
      ))}
    </View>
  )
}

const masked = (length: number): string => '•'.repeat(length)

export function PinDialogue({ length, refusal }: PinState): Element {
  const { enterPin, checking, pinPurpose, leftToDelete, backToCancel } = strings()
  return (
    <Panel hint={dotted(leftToDelete, backToCancel)} label={refusal ?? enterPin}>
      <Label variant="title">{enterPin}</Label>
      <Label lines={2} tone={refusal ? 'warning' : 'muted'}>
        {refusal ?? (length === PIN_LENGTH ? checking : pinPurpose)}
      </Label>
      <Cells typed={masked(length)} count={PIN_LENGTH} />
    </Panel>
  )
}

/** So that the focus is in the middle, where it can be. */
export function firstInView(focus: number, count: number, rows = VISIBLE_ITEMS): number {
  return Math.max(0, Math.min(focus - Math.floor(rows / 2), count - rows))
}

export function Items({ items, first, focus }: { items: string[]; first: number; focus?: number }): Element {
  const { colors, radius } = useTheme()
  const shown = items.slice(first, first + VISIBLE_ITEMS)
  return (
    <View gap={2}>
      {shown.map((item, index) => {
        const hasFocus = first + index === focus
        return (
          <View
            {...(focus === undefined ? { paddingY: 2 } : { paddingX: 16, paddingY: 7 })}
            focused={hasFocus}
            label={hasFocus ? item : undefined}
            radius={radius.md}
            background={hasFocus ? colors.focus : undefined}
          >
            <Label lines={hasFocus || focus === undefined ? 2 : 1} tone={hasFocus ? 'onFocus' : 'text'}>
              {item}
            </Label>
          </View>
        )
      })}
      {shown.length < items.length && (
        <Label variant="caption" tone="muted" alignSelf="end">
          {strings().outOf(`${first + 1}–${first + shown.length}`, items.length)}
        </Label>
      )}
    </View>
  )
}

export function Remark({ children }: { children: string }): Element | null {
  if (!children) return null
  return (
    <Label lines={2} tone="muted">
      {children}
    </Label>
  )
}

export function ModuleDialogue({ dialogue, position, digits }: ModuleState): Element {
  const { okToConfirm, leftToDelete, backToCancel, okToChoose, backToLeave, eitherToLeave } = strings()
  if (dialogue.kind === 'enquiry') {
    const { text, isBlind, length } = dialogue
    return (
      <Panel hint={dotted(okToConfirm, leftToDelete, backToCancel)} label={text}>
        <Label variant="heading" lines={5}>
          {text}
        </Label>
        <Cells typed={isBlind ? masked(digits.length) : digits} count={length % ANY_LENGTH || PIN_LENGTH} />
      </Panel>
    )
  }
  const { title, subtitle, items, footer } = dialogue
  const isChoice = dialogue.kind === 'menu' && items.length > 0
  return (
    <Panel
      hint={isChoice ? dotted(okToChoose, backToLeave) : eitherToLeave}
      label={isChoice ? undefined : [title, ...items.slice(position, position + VISIBLE_ITEMS)].join('. ')}
    >
      <Label variant="title">{title}</Label>
      <Remark>{subtitle}</Remark>
      <Items
        items={items}
        first={isChoice ? firstInView(position, items.length) : position}
        focus={isChoice ? position : undefined}
      />
      <Remark>{footer}</Remark>
    </Panel>
  )
}
