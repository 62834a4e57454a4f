import { h, type ComponentChildren, type VNode } from 'preact'
import { SCENE_SIZE } from '../../../protocol/scene.ts'
import { FocusGroup, Icon, Label, Spinner, useBack, useState, useTheme, View, type IconName } from '../index.ts'
import { ActionList, type RenderAction } from './action-list.ts'
import {
  uniqueIds,
  type Action,
  type ButtonAction,
  type DateAction,
  type MenuAction,
  type TextAction,
} from './actions.ts'
import { buttonOf, FILL, spoken } from './dialog.ts'
import { DateEditor, TextEditor } from './editors.ts'

export interface Guidance {
  title: string
  description?: string
  /** Above the title: where this step belongs. */
  breadcrumb?: string
  icon?: IconName
}

export interface StepProps {
  guidance: Guidance
  actions?: Action[]
  /** Beside the actions, so that they are one key away however long the list is. */
  buttons?: ButtonAction[]
  /** Shows a spinner in place of the actions and buttons. */
  isLoading?: boolean
  background?: string
  renderGuidance?: (guidance: Guidance) => ComponentChildren
  renderAction?: RenderAction
  /** Below the guidance. */
  children?: ComponentChildren
}

type Opening = TextAction | DateAction | MenuAction

const LIST_WIDTH = 480
const NARROW_LIST_WIDTH = 420
const BUTTONS_WIDTH = 230
const HEADING_HEIGHT = 64
const DISC = 88

function opens(action: Action | undefined): action is Opening {
  return action !== undefined && ('value' in action || action.kind === 'menu')
}

function perform(action: Action): unknown {
  if ('isChecked' in action) return action.onChange(action.kind === 'radio' || !action.isChecked)
  return 'onSelect' in action ? action.onSelect?.() : undefined
}

function GuidanceView({ title, description, breadcrumb, icon }: Guidance): VNode {
  const { colors, spacing } = useTheme()
  const disc = { width: DISC, height: DISC, radius: DISC / 2, background: colors.surface, marginBottom: spacing.md }
  const tone = icon === 'warning' ? 'warning' : 'accent'
  return h(
    View,
    { gap: spacing.sm },
    icon && h(View, { ...disc, align: 'center', justify: 'center' }, h(Icon, { name: icon, size: 44, tone })),
    breadcrumb ? h(Label, { variant: 'caption', tone: 'accent' }, breadcrumb) : null,
    h(Label, { variant: 'title', lines: 3 }, title),
    description ? h(Label, { tone: 'muted', lines: 7 }, description) : null,
  )
}

interface OpenedProps {
  action: Opening
  width: number
  height: number
  renderAction: RenderAction | undefined
  close: () => void
}

/** Covers the actions with the keyboard, the date picker or the sub-actions of one of them. */
function Opened({ action, width, height, renderAction, close }: OpenedProps): VNode {
  useBack(() => {
    close()
    if (action.kind !== 'menu') action.onCancel?.()
  })

  function onSelect(sub: Action): unknown {
    if (sub.kind !== 'checkbox' && sub.kind !== 'info') close()
    return perform(sub)
  }

  function content(): VNode {
    if (action.kind === 'date') return h(DateEditor, { action, width, close })
    if (action.kind !== 'menu') return h(TextEditor, { action, width, close })
    return h(ActionList, { actions: action.subActions, width, height: height - HEADING_HEIGHT, onSelect, renderAction })
  }

  return h(
    FocusGroup,
    { ...FILL, trap: true, label: action.title, justify: 'center' },
    h(View, { height: HEADING_HEIGHT, justify: 'center' }, h(Label, { variant: 'heading' }, action.title)),
    content(),
  )
}

/** A whole screen: guidance on one side, and what can be done on the other. */
export function Step(props: StepProps): VNode {
  const { guidance, actions = [], buttons = [], isLoading, background, renderGuidance, renderAction, children } = props
  const { colors, safe, spacing, dir } = useTheme()
  const [openId, setOpenId] = useState<string | undefined>(undefined)
  const found = openId === undefined ? undefined : actions[uniqueIds(actions).indexOf(openId)]
  const opened = opens(found) ? found : undefined
  // An action that has gone must not open by itself when it comes back.
  if (openId !== undefined && !opened) setOpenId(undefined)

  const hasBoth = actions.length > 0 && buttons.length > 0
  const width = hasBoth ? NARROW_LIST_WIDTH + spacing.lg + BUTTONS_WIDTH : LIST_WIDTH
  const height = SCENE_SIZE.height - 2 * (safe.y + spacing.md)
  const onSelect = (action: Action, id: string): unknown => (opens(action) ? setOpenId(id) : perform(action))
  const listWidth = hasBoth ? NARROW_LIST_WIDTH : width
  const choices = h(
    FocusGroup,
    { direction: 'row', align: 'center', gap: spacing.lg, opacity: opened ? 0 : 1 },
    actions.length > 0 &&
      h(View, { width: listWidth }, h(ActionList, { actions, width: listWidth, height, onSelect, renderAction })),
    buttons.length > 0 && h(FocusGroup, { width: 0, grow: 1, gap: spacing.md }, buttons.map(buttonOf)),
  )

  const [inner, outer] = dir === 'rtl' ? ['paddingRight', 'paddingLeft'] : ['paddingLeft', 'paddingRight']
  return h(
    FocusGroup,
    {
      ...FILL,
      direction: 'row',
      label: spoken(guidance.title, guidance.description),
      background: background ?? colors.background,
    },
    h(
      View,
      { width: 0, grow: 1, justify: 'center', gap: spacing.lg, paddingY: safe.y, [inner]: safe.x, [outer]: spacing.xl },
      renderGuidance ? renderGuidance(guidance) : h(GuidanceView, guidance),
      children,
    ),
    h(
      View,
      { background: colors.surface, [inner]: spacing.xl, [outer]: safe.x },
      h(
        View,
        { width, grow: 1, justify: 'center' },
        isLoading ? h(Spinner, { alignSelf: 'center' }) : choices,
        opened && h(Opened, { action: opened, width, height, renderAction, close: () => setOpenId(undefined) }),
      ),
    ),
  )
}
