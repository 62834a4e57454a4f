// What takes over the remote: the PIN, and a module's menus, lists and enquiries.

import { Text, View, type Children, type Element } from 'yagi:ui'
import { ANY_LENGTH, VISIBLE_ITEMS } from './module-menu.ts'
import { PIN_LENGTH } from './pin-entry.ts'
import type { ModuleState, PinState } from './state.ts'
import { COLORS } from './theme.tsx'

const MAX_CELLS = 12

export function Panel({ hint, children }: { hint: string; children: Children }): Element {
  return (
    <View position="absolute" left={0} right={0} top={0} bottom={0} align="center" justify="center">
      <View width={760} paddingX={40} paddingY={24} gap={12} radius={16} background={COLORS.panel}>
        {children}
        <View height={1} background={COLORS.track} />
        <Text size={18} color={COLORS.muted}>
          {hint}
        </Text>
      </View>
    </View>
  )
}

export function Title({ children }: { children: string }): Element {
  return (
    <Text size={30} weight="bold" color={COLORS.text}>
      {children}
    </Text>
  )
}

/** Of more than fit, the last are shown. */
function Cells({ typed, count }: { typed: string; count: number }): Element {
  const shown = typed.slice(-MAX_CELLS)
  return (
    <View direction="row" gap={8} paddingY={6}>
      {Array.from({ length: Math.min(MAX_CELLS, Math.max(count, shown.length)) }, (_, index) => (
        <View width={46} height={58} radius={8} align="center" justify="center" background={COLORS.track}>
          {shown[index] && (
            <Text size={32} weight="bold" color={COLORS.accent}>
              {shown[index]}
            </Text>
          )}
        </View>
      ))}
    </View>
  )
}

const masked = (length: number): string => '•'.repeat(length)
const TYPING_HINT = 'Left to delete   ·   Back to cancel'

export function PinDialogue({ length, refusal }: PinState): Element {
  return (
    <Panel hint={TYPING_HINT}>
      <Title>Enter the PIN</Title>
      <Text size={22} lines={2} color={refusal ? COLORS.warning : COLORS.muted}>
        {refusal ?? (length === PIN_LENGTH ? 'Checking…' : 'It unblocks this channel until you leave it.')}
      </Text>
      <Cells typed={masked(length)} count={PIN_LENGTH} />
    </Panel>
  )
}

/** So that the focus is in the middle, where it can be. */
export function firstInView(focus: number, count: number): number {
  return Math.max(0, Math.min(focus - Math.floor(VISIBLE_ITEMS / 2), count - VISIBLE_ITEMS))
}

export function Items({ items, first, focus }: { items: string[]; first: number; focus?: number }): Element {
  const shown = items.slice(first, first + VISIBLE_ITEMS)
  return (
    <View gap={2}>
      {shown.map((item, index) => {
        const hasFocus = first + index === focus
        return (
          <View
            {...(focus === undefined ? { paddingY: 2 } : { paddingX: 16, paddingY: 7 })}
            radius={8}
            background={hasFocus ? COLORS.accent : undefined}
          >
            <Text
              size={22}
              lines={hasFocus || focus === undefined ? 2 : 1}
              color={hasFocus ? COLORS.backdrop : COLORS.text}
            >
              {item}
            </Text>
          </View>
        )
      })}
      {shown.length < items.length && (
        <View align="end">
          <Text size={18} color={COLORS.muted}>{`${first + 1}–${first + shown.length} of ${items.length}`}</Text>
        </View>
      )}
    </View>
  )
}

export function Remark({ children }: { children: string }): Element | null {
  if (!children) return null
  return (
    <Text size={20} lines={2} color={COLORS.muted}>
      {children}
    </Text>
  )
}

export function ModuleDialogue({ dialogue, position, digits }: ModuleState): Element {
  if (dialogue.kind === 'enquiry') {
    const { text, isBlind, length } = dialogue
    return (
      <Panel hint={`OK to confirm   ·   ${TYPING_HINT}`}>
        <Text size={26} weight="bold" lines={5} color={COLORS.text}>
          {text}
        </Text>
        <Cells typed={isBlind ? masked(digits.length) : digits} count={length % ANY_LENGTH || PIN_LENGTH} />
      </Panel>
    )
  }
  const { title, subtitle, items, footer } = dialogue
  const isChoice = dialogue.kind === 'menu' && items.length > 0
  return (
    <Panel hint={isChoice ? 'OK to choose   ·   Back to leave' : 'OK or Back to leave'}>
      <Title>{title}</Title>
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
