import { h, type VNode } from 'preact'
import { Label, useState, useTheme, View } from '../index.ts'
import { Dialog } from './dialog.ts'
import { Keyboard } from './keyboard.ts'
import { useStrings } from './strings.ts'

export interface PinEntryProps {
  title: string
  message?: string
  length?: number
  /** Called at the last digit. A rejection, or a string that it gives, is shown as the reason to try again. */
  onSubmit: (pin: string) => unknown
  onCancel: () => unknown
}

type Entry = { phase: 'typing'; digits: string; refusal?: string } | { phase: 'checking'; digits: string }

const WIDTH = 560
const PAD_WIDTH = 264
const DOT = 22

/** A dialog that takes a PIN from the remote's digits or from its own pad. The digits never reach the screen. */
export function PinEntry({ title, message, length = 4, onSubmit, onCancel }: PinEntryProps): VNode {
  const { colors, spacing, type } = useTheme()
  const strings = useStrings()
  const [entry, setEntry] = useState<Entry>({ phase: 'typing', digits: '' })

  async function refusalOf(pin: string): Promise<string | undefined> {
    try {
      const answer = await onSubmit(pin)
      return typeof answer === 'string' ? answer : undefined
    } catch (error) {
      const { name, message: cause = String(error) } = Object(error) as Partial<Error>
      return name === 'InvalidAccessError' ? strings.wrongPin : cause
    }
  }

  async function onChange(digits: string): Promise<void> {
    if (entry.phase === 'checking') return
    if (digits.length < length) return setEntry({ phase: 'typing', digits })
    setEntry({ phase: 'checking', digits })
    setEntry({ phase: 'typing', digits: '', refusal: await refusalOf(digits) })
  }

  const dots = Array.from({ length }, (_, index) => {
    const look =
      index < entry.digits.length ? { background: colors.accent } : { borderWidth: 2, borderColor: colors.muted }
    return h(View, { width: DOT, height: DOT, radius: DOT / 2, ...look })
  })
  const refusal = entry.phase === 'typing' && entry.refusal
  return h(
    Dialog,
    { title, icon: 'lock', buttons: [], width: WIDTH, onClose: onCancel },
    h(View, { direction: 'row', justify: 'center', gap: spacing.lg, marginTop: spacing.sm }, dots),
    // Its room is kept, so that a refusal does not move the pad.
    h(
      View,
      { minHeight: Math.ceil(type.body * 1.3), justify: 'center' },
      h(Label, { tone: refusal ? 'warning' : 'muted', textAlign: 'center', lines: 3 }, refusal || message),
    ),
    h(
      View,
      { label: refusal || message || '' },
      h(Keyboard, { value: entry.digits, onChange, layout: 'digits', width: PAD_WIDTH, alignSelf: 'center' }),
    ),
  )
}

/** Asks for a PIN twice, and submits it once both agree. */
export function NewPin({ title, onSubmit, ...rest }: Omit<PinEntryProps, 'title'> & { title?: string }): VNode {
  const strings = useStrings()
  const [first, setFirst] = useState<string | undefined>(undefined)
  async function take(pin: string): Promise<unknown> {
    if (first === undefined) return setFirst(pin)
    try {
      return pin === first ? await onSubmit(pin) : strings.pinsDiffer
    } finally {
      setFirst(undefined)
    }
  }
  return h(PinEntry, {
    ...rest,
    title: first === undefined ? (title ?? strings.newPin) : strings.repeatPin,
    onSubmit: take,
  })
}
