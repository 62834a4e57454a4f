import { h, type ComponentChildren as Children, type VNode } from 'preact'
import { Button, Focusable } from '../index.ts'
import type { ScreenAction } from './props.ts'

export type RenderAction = (action: ScreenAction, isFocused: boolean) => Children

export function actionButton(action: ScreenAction, render: RenderAction | undefined, iconOnly = false): VNode {
  const { id, label, icon, selected, disabled, onSelect } = action
  const shared = { key: id ?? label, label, disabled, onSelect, shrink: 1 }
  if (render) return h(Focusable, { ...shared, children: (isFocused) => render(action, isFocused) })
  return h(Button, { ...shared, icon, selected, iconOnly: iconOnly && icon !== undefined })
}
