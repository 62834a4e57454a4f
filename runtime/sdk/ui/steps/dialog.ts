import { h, type ComponentChildren, type VNode } from 'preact'
import { Button, FocusGroup, Icon, Label, useBack, useTheme, View, type IconName } from '../index.ts'
import { idOf, type ButtonAction } from './actions.ts'
import { useStrings } from './strings.ts'

export interface DialogProps {
  title: string
  message?: string
  icon?: IconName
  /** An OK that closes it, by default. */
  buttons?: ButtonAction[]
  /** Back was pressed. The app closes a dialog by no longer rendering it. */
  onClose: () => unknown
  width?: number
  /** Between the message and the buttons. */
  children?: ComponentChildren
}

export const FILL = { position: 'absolute', top: 0, right: 0, bottom: 0, left: 0 } as const
const USUAL_WIDTH = 680
const MIN_BUTTON_WIDTH = 160
/** More are stacked, so that none is cut short. */
const MAX_BUTTONS_IN_A_ROW = 2

/** A group's label, which the screen reader says as the focus enters it. */
export const spoken = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join('. ')

export function buttonOf(action: ButtonAction): VNode {
  const { title, icon, isDisabled, autoFocus, onSelect } = action
  const props = {
    key: idOf(action),
    label: title,
    icon,
    disabled: isDisabled,
    autoFocus,
    onSelect,
    shrink: 1,
    minWidth: MIN_BUTTON_WIDTH,
  }
  return h(Button, props)
}

/** A question over the whole of its parent, which keeps the focus until it goes. */
export function Dialog(props: DialogProps): VNode {
  const { title, message, icon, onClose, width = USUAL_WIDTH, children } = props
  const { colors, spacing, radius } = useTheme()
  const strings = useStrings()
  const { buttons = [{ title: strings.ok, onSelect: onClose }] } = props
  useBack(() => void onClose())
  const isRow = buttons.length <= MAX_BUTTONS_IN_A_ROW
  const text = { textAlign: 'center', shrink: 0 } as const
  const box = { width, gap: spacing.md, paddingX: spacing.xl, paddingY: spacing.xl, radius: radius.lg }
  return h(
    FocusGroup,
    {
      ...FILL,
      trap: true,
      label: spoken(title, message),
      align: 'center',
      justify: 'center',
      background: colors.scrim,
    },
    h(
      View,
      { ...box, background: colors.surface, borderWidth: 1, borderColor: colors.line },
      icon && h(Icon, { name: icon, size: 44, tone: icon === 'warning' ? 'warning' : 'accent', alignSelf: 'center' }),
      h(Label, { ...text, variant: 'heading', lines: 2 }, title),
      message ? h(Label, { ...text, tone: 'muted', lines: isRow ? 7 : 3 }, message) : null,
      children,
      buttons.length > 0 &&
        h(
          FocusGroup,
          {
            direction: isRow ? 'row' : 'column',
            justify: 'center',
            gap: isRow ? spacing.md : spacing.sm,
            marginTop: spacing.sm,
          },
          buttons.map(buttonOf),
        ),
    ),
  )
}
